import { takeDroppedFiles } from "./drop";
import { part, setText } from "./live/dom";

interface Settings {
  page: { invokeMethodAsync(method: string, ...values: unknown[]): Promise<void> };
  largestBytes: number;
}

interface Upload {
  id: string;
}

/** Sends the chosen files straight to the API, one after the other, where they stream to disk as one upload. */
export function open(root: HTMLElement, { page, largestBytes }: Settings): { close(): void } {
  const [input, progress, title] = [root.querySelector("input"), root.querySelector("progress"), part(root, "title")];
  if (!input || !progress) throw new Error("The upload panel is incomplete.");
  const [closing, invitation] = [new AbortController(), title.textContent];
  let upload: Upload | null = null;
  let queue = Promise.resolve();

  const sendAll = async (files: File[]): Promise<void> => {
    const problems: string[] = [];
    progress.hidden = false;
    for (const file of files) {
      const show = (share: number): void => {
        progress.value = share;
        setText(title, `${file.name}: ${share < 1 ? `${String(Math.floor(100 * share))}% sent` : "checking…"}`);
      };
      show(0);
      const answer =
        file.size > largestBytes
          ? `${file.name} is too large. Cut it to the part that matters.`
          : await send(file, upload, show, closing.signal);
      if (closing.signal.aborted) return;
      if (typeof answer === "string") problems.push(answer);
      else upload = answer;
    }
    progress.hidden = true;
    setText(title, upload ? "Add more files of the same recording" : invitation);
    await page.invokeMethodAsync("TellAsync", upload, problems.length > 0 ? [...new Set(problems)].join(" ") : null);
  };

  const take = (files: File[]): void => {
    input.value = "";
    if (files.length > 0) queue = queue.then(() => sendAll(files));
  };
  input.addEventListener("change", () => {
    take([...(input.files ?? [])]);
  });
  document.addEventListener(
    "files-dropped",
    () => {
      take(takeDroppedFiles());
    },
    { signal: closing.signal },
  );
  take([...takeDroppedFiles(), ...(input.files ?? [])]);
  return {
    close: () => {
      closing.abort();
    },
  };
}

/** Gives the upload, or why the file was refused. Only XMLHttpRequest tells how far it has come. */
function send(
  file: File,
  into: Upload | null,
  show: (share: number) => void,
  signal: AbortSignal,
): Promise<Upload | string> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.responseType = "json";
    request.upload.onprogress = (event) => {
      show(event.loaded / event.total);
    };
    request.onerror = request.onabort = () => {
      resolve(`The upload of ${file.name} was interrupted. Check the connection, and choose it again.`);
    };
    request.onload = () => {
      const answer = request.response as (Upload & { detail?: string }) | null;
      resolve(
        request.status === 200 && answer
          ? answer
          : (answer?.detail ?? "The upload was refused. Sign in again, and retry."),
      );
    };
    signal.addEventListener("abort", () => {
      request.abort();
    });

    // The name may be a patient's, and proxies log addresses, so it goes in a header.
    request.open("POST", `api/v1/uploads${into ? `?into=${into.id}` : ""}`);
    request.setRequestHeader(
      "Content-Disposition",
      `attachment; filename*=UTF-8''${encodeURIComponent(file.name).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)}`,
    );
    request.send(file);
  });
}
