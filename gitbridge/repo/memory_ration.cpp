#include "gitbridge/repo/memory_ration.hpp"

#include <cstdlib>
#include <cstring>

#include "gitbridge/limits.hpp"

namespace stoa::git {
namespace {

thread_local bool is_rationed = false;

bool is_allowed(std::size_t count, std::size_t size) {
  std::size_t bytes = 0;
  return !__builtin_mul_overflow(count, size, &bytes) &&
         (bytes <= limits::unasked_object_bytes || !is_rationed);
}

void* resize_block(void* block, std::size_t count, std::size_t size) {
  return is_allowed(count, size) ? std::realloc(block, count * size) : nullptr;
}

/// Fills in the members that only older versions of libgit2 have.
template <class Allocator>
void add_older_members(Allocator& allocator) {
  if constexpr (requires { allocator.gcalloc; }) {
    allocator.gcalloc = [](std::size_t count, std::size_t size, const char*, int) {
      return is_allowed(count, size) ? std::calloc(count, size) : nullptr;
    };
    allocator.gmallocarray = [](std::size_t count, std::size_t size, const char*, int) {
      return resize_block(nullptr, count, size);
    };
    allocator.greallocarray = [](void* block, std::size_t count, std::size_t size, const char*, int) {
      return resize_block(block, count, size);
    };
    allocator.gstrdup = [](const char* text, const char*, int) { return ::strdup(text); };
    allocator.gstrndup = [](const char* text, std::size_t size, const char*, int) {
      return ::strndup(text, size);
    };
    allocator.gsubstrdup = [](const char* text, std::size_t size, const char*, int) {
      void* copy = std::calloc(size + 1, 1);
      return static_cast<char*>(copy != nullptr && size > 0 ? std::memcpy(copy, text, size) : copy);
    };
  }
}

}  // namespace

MemoryRation::MemoryRation() { is_rationed = true; }

MemoryRation::~MemoryRation() { is_rationed = false; }

git_allocator MemoryRation::allocator() {
  git_allocator made{};
  made.gmalloc = [](std::size_t size, const char*, int) { return resize_block(nullptr, 1, size); };
  made.grealloc = [](void* block, std::size_t size, const char*, int) {
    return resize_block(block, 1, size);
  };
  made.gfree = std::free;
  add_older_members(made);
  return made;
}

}  // namespace stoa::git
