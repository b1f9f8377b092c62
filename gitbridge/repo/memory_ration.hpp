// Asking libgit2 for an object's size costs a walk down its chain of deltas, a tenth of a first index. It is
// quicker to read at once, and to let the few large objects fail for want of memory.
#pragma once

#include <git2/sys/alloc.h>

namespace stoa::git {

/// While one lives, libgit2 gets no block over limits::unasked_object_bytes on this thread.
class MemoryRation {
 public:
  MemoryRation();
  MemoryRation(const MemoryRation&) = delete;
  MemoryRation& operator=(const MemoryRation&) = delete;
  ~MemoryRation();

  /// Returns the allocator that libgit2 must be given for the limit to hold. Its blocks are those of
  /// malloc().
  static git_allocator allocator();
};

}  // namespace stoa::git
