// Prints what the reference MCAP library finds in a file, through its index and by streaming, with checksums verified.
import console from "node:console";
import { readFileSync } from "node:fs";
import { argv } from "node:process";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";

const bytes = new Uint8Array(readFileSync(argv[2]));
const indexed = await McapIndexedReader.Initialize({
  readable: {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.slice(Number(offset), Number(offset + size)),
  },
});
for await (const message of indexed.readMessages({ validateCrcs: true })) {
  const channel = indexed.channelsById.get(message.channelId);
  const seconds = new DataView(message.data.buffer, message.data.byteOffset).getInt32(4, true);
  console.log(channel.topic, indexed.schemasById.get(channel.schemaId).name, message.sequence, seconds);
}

const stream = new McapStreamReader({ validateCrcs: true });
stream.append(bytes);
let streamed = 0;
for (let record; (record = stream.nextRecord());) streamed += record.type === "Message" ? 1 : 0;
console.log("streamed", streamed, "counted", Number(indexed.statistics.messageCount), "complete", stream.done());
