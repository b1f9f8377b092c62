#include "cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <initializer_list>

namespace stoa::cli {

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)

void prepare_heap() {
  constexpr std::uintptr_t large_page = 2 << 20;
  constexpr int reserve = 64 << 20;
  for (const int kind : {RLIMIT_AS, RLIMIT_DATA}) {
    // Under a limit, address space that is reserved is lost to other uses.
    if (rlimit limit{}; ::getrlimit(kind, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) {
      ::mallopt(M_ARENA_MAX, 1);
      return;
    }
  }
  // The heap grows by this much address space at once, keeps what is freed, and serves large blocks too.
  ::mallopt(M_TOP_PAD, reserve);
  ::mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  ::mallopt(M_MMAP_THRESHOLD, reserve / 2);
  // Two blocks that are never used nor freed: one makes the heap grow, and one fills it up to a large page.
  static const void* volatile spacers[2];
  spacers[0] = std::malloc(large_page / 4);
  const auto used = reinterpret_cast<std::uintptr_t>(spacers[0]) + large_page / 4;
  const auto end = reinterpret_cast<std::uintptr_t>(::sbrk(0));
  const std::uintptr_t start = (used + large_page) / large_page * large_page;
  if (spacers[0] == nullptr || start >= end) return;
  ::madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
  spacers[1] = std::malloc(start - used);
}

#else

void prepare_heap() {}

#endif

}  // namespace stoa::cli
