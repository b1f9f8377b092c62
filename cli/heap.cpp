// glibc gives large pages only to a program that is started with a variable set. So they are asked for here,
// as its heaps come into being: the main one, which grows in steps; one for each thread, of 64 MiB at a
// multiple of that; and each large block, which may be mapped alone.
#include "cli/heap.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <new>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)

#include <malloc.h>

namespace stoa::cli {
namespace {

constexpr std::uintptr_t small_page = 4 << 10;
constexpr std::uintptr_t large_page = 2 << 20;
constexpr int heap_step = 64 << 20;

/// The end of the main heap as it was last seen, or 0 while large pages are not wanted.
std::atomic<std::uintptr_t> advised_end = 0;

std::uintptr_t address_of(const void* block) { return reinterpret_cast<std::uintptr_t>(block); }

/// Asks for large pages between two addresses.
void advise(std::uintptr_t begin, std::uintptr_t end) {
  begin -= begin % small_page;
  ::madvise(reinterpret_cast<void*>(begin), end - begin, MADV_HUGEPAGE);
}

/// Takes the rest of a large page that has been touched, and so stays small, out of use.
void skip_to_large_page(std::uintptr_t used) {
  static const void* volatile spacer;
  spacer = std::malloc(large_page - used % large_page);
  static_cast<void>(spacer);
}

/// Returns whether a thread's heap is met for the first time. The block at its start can be freed and handed
/// out again any number of times, and each spacer is lost for good.
bool is_new_heap(std::uintptr_t number) {
  static std::array<std::atomic<bool>, 4096> were_met;
  return !were_met[number % were_met.size()].exchange(true, std::memory_order_relaxed);
}

/// Is told of each new block, and asks for large pages wherever the block shows that a heap has grown or
/// begun.
void advise_around(std::uintptr_t address, std::size_t size) {
  const std::uintptr_t end = advised_end.load(std::memory_order_relaxed);
  if (end == 0) return;
  if (size >= large_page) {
    // A block this large may be mapped alone.
    advise(address, address + size);
  } else if (address - end < UINT32_MAX && address < address_of(::sbrk(0))) {
    // The block lies between the main heap's last known end and its present one.
    advised_end = address_of(::sbrk(0));
    advise(end, advised_end);
  } else if (address > end && address % heap_step < 2 * small_page && is_new_heap(address / heap_step)) {
    // The block lies at the start of a thread's new heap.
    const std::uintptr_t heap = address - address % heap_step;
    advise(heap + large_page, heap + heap_step);
    skip_to_large_page(address + size);
  }
}

}  // namespace

void prepare_heap() {
  for (const int kind : {RLIMIT_AS, RLIMIT_DATA}) {
    // Under a limit, address space that is reserved is lost to other uses.
    if (rlimit limit{}; ::getrlimit(kind, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) {
      ::mallopt(M_ARENA_MAX, 1);
      return;
    }
  }
  // A heap grows by this much address space at once, and keeps what is freed. Only large blocks go back at
  // once.
  ::mallopt(M_TOP_PAD, heap_step);
  ::mallopt(M_TRIM_THRESHOLD, 2 * heap_step);
  ::mallopt(M_MMAP_THRESHOLD, heap_step / 8);
  static const void* volatile grown;  // A block that makes the heap grow, and is never used.
  grown = std::malloc(large_page / 4);
  const std::uintptr_t used = address_of(grown) + large_page / 4;
  const std::uintptr_t start = (used + large_page) / large_page * large_page;
  if (grown == nullptr || start >= address_of(::sbrk(0))) return;
  advised_end = address_of(::sbrk(0));
  advise(start, advised_end);
  skip_to_large_page(used);
}

}  // namespace stoa::cli

// Inlined, they would look to GCC like new and free() of one block.
[[gnu::noinline]] void* operator new(std::size_t size) {
  void* block = std::malloc(size);
  if (block == nullptr) throw std::bad_alloc();
  stoa::cli::advise_around(reinterpret_cast<std::uintptr_t>(block), size);
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#else

void stoa::cli::prepare_heap() {}

#endif
