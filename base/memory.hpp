#pragma once

#include <cstdint>

namespace stoa {

/// Of the machine, or 0 if that is not known.
std::uint64_t physical_memory();

/// Gives what has been freed back to the system, where the allocator would keep it.
void release_free_memory();

}  // namespace stoa
