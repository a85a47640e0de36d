#!/usr/bin/env bash
# Makes the clips beside it, with FFmpeg. Each is 160×96, with a red square at the top left, and a grey that rises by 2 a frame.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

clip() {
  local picture="color=black:160x96:30000/1001,format=gbrp,geq=r='if(lt(X,32)*lt(Y,32),255,2*N)':g='if(lt(X,32)*lt(Y,32),0,2*N)':b='if(lt(X,32)*lt(Y,32),0,2*N)'"
  ffmpeg -v error -y -f lavfi -i "$picture" -frames:v 90 -fflags +bitexact "${@:2}" "$1"
}

# 30 frames 1/30 s apart, then 60 that are 1/10 s apart.
uneven=(-vf "settb=1/600,setpts='if(lt(N,30),20*N,600+60*(N-30))'" -fps_mode passthrough -enc_time_base 1/600)
clip h264.mp4 -c:v libx264 -pix_fmt yuv420p -crf 12 -g 15
clip variable-hevc.mov "${uneven[@]}" -c:v libx265 -x265-params log-level=none:keyint=15:info=0 -pix_fmt yuv420p10le -crf 12 -tag:v hvc1
clip av1.mp4 -c:v libaom-av1 -cpu-used 8 -pix_fmt yuv420p
clip av1.webm -c:v libaom-av1 -cpu-used 8 -pix_fmt yuv420p
