/*
 * A V4L2 webcam for one process, loaded with LD_PRELOAD, so that the agent's real camera library has something to capture from.
 * It is plugged in while the folder FAKE_WEBCAM holds a file "video0", whose content is the JPEG that it shows at 640x480.
 * At 320x240 it gives uncompressed red. Built under the name libudev.so.1, it also makes SDL look in /dev instead of asking udev.
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { BUFFERS = 8, BUFFER_BYTES = 1 << 20, PADDING = 100 };

static int camera = -1;
static unsigned queued;
static unsigned char *buffers[BUFFERS];
static struct v4l2_pix_format format;

static const char *picture_path(void) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/video0", getenv("FAKE_WEBCAM"));
  return path;
}

static int refuse(int reason) {
  errno = reason;
  return -1;
}

DIR *opendir(const char *path) {
  DIR *(*real)(const char *) = dlsym(RTLD_NEXT, "opendir");
  return real(strcmp(path, "/dev") == 0 ? getenv("FAKE_WEBCAM") : path);
}

int open(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  return strcmp(path, "/dev/video0") == 0 ? (camera = syscall(SYS_openat, AT_FDCWD, "/dev/zero", flags, 0)) : syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

void *mmap(void *address, size_t length, int protection, int flags, int file, off_t offset) {
  int is_camera = file >= 0 && file == camera && length == BUFFER_BYTES;
  void *mapped = (void *)syscall(SYS_mmap, address, length, protection, flags, file, is_camera ? 0 : offset);
  if (is_camera) buffers[offset / BUFFER_BYTES] = mapped;
  return mapped;
}

static int deliver(struct v4l2_buffer *buffer) {
  struct timespec now;
  usleep(30000);
  if (queued == 0) return refuse(EAGAIN);
  FILE *picture = fopen(picture_path(), "rb");
  if (!picture) return refuse(ENODEV);
  buffer->index = __builtin_ctz(queued);
  queued &= ~(1u << buffer->index);
  unsigned char *bytes = buffers[buffer->index];
  if (format.pixelformat == V4L2_PIX_FMT_MJPEG) {
    buffer->bytesused = fread(bytes, 1, BUFFER_BYTES - PADDING, picture) + PADDING;
  } else {
    buffer->bytesused = format.bytesperline * format.height;
    for (unsigned at = 0; at < buffer->bytesused; at += 4) memcpy(bytes + at, "\x51\x5a\x51\xf0", 4);
  }
  fclose(picture);
  clock_gettime(CLOCK_MONOTONIC, &now);
  buffer->timestamp = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
  return 0;
}

int ioctl(int file, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  if (_IOC_TYPE(request) != 'V') return syscall(SYS_ioctl, file, request, argument);

  struct v4l2_fmtdesc *description = argument;
  struct v4l2_frmsizeenum *size = argument;
  struct v4l2_frmivalenum *interval = argument;
  struct v4l2_buffer *buffer = argument;
  switch ((unsigned)request) {
    case VIDIOC_QUERYCAP:
      *(struct v4l2_capability *)argument = (struct v4l2_capability){.card = "Pretend Cam", .bus_info = "usb-1", .device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING};
      return 0;
    case VIDIOC_ENUM_FMT:
      description->pixelformat = description->index == 0 ? V4L2_PIX_FMT_YUYV : V4L2_PIX_FMT_MJPEG;
      return description->index < 2 ? 0 : refuse(EINVAL);
    case VIDIOC_ENUM_FRAMESIZES:
      size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
      size->discrete = size->pixel_format == V4L2_PIX_FMT_MJPEG ? (struct v4l2_frmsize_discrete){640, 480} : (struct v4l2_frmsize_discrete){320, 240};
      return size->index == 0 ? 0 : refuse(EINVAL);
    case VIDIOC_ENUM_FRAMEINTERVALS:
      interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
      interval->discrete = (struct v4l2_fract){1, 30};
      return interval->index == 0 ? 0 : refuse(EINVAL);
    case VIDIOC_S_FMT:
      format = ((struct v4l2_format *)argument)->fmt.pix;
      format.bytesperline = format.pixelformat == V4L2_PIX_FMT_MJPEG ? 0 : 2 * format.width;
      queued = 0;
      return 0;
    case VIDIOC_G_FMT:
      ((struct v4l2_format *)argument)->fmt.pix = format;
      return 0;
    case VIDIOC_QUERYBUF:
      buffer->length = BUFFER_BYTES;
      buffer->m.offset = buffer->index * BUFFER_BYTES;
      return 0;
    case VIDIOC_QBUF:
      queued |= 1u << buffer->index;
      return 0;
    case VIDIOC_DQBUF:
      return deliver(buffer);
    case VIDIOC_REQBUFS:
      ((struct v4l2_requestbuffers *)argument)->count = BUFFERS;
      return 0;
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF:
      return 0;
    default:
      return refuse(EINVAL);
  }
}
