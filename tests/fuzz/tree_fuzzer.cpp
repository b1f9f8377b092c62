#include <cstdint>
#include <cstdlib>
#include <vector>

#include <stoa/error.hpp>

#include "gitbridge/repo/tree_object.hpp"

// The input is two trees with short ids. Skipping what they have in common must agree with walking them.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using stoa::git::TreeCursor;
  constexpr std::size_t id_size = 2;
  const std::vector<char> first(data, data + size / 2);
  const std::vector<char> second(data + size / 2, data + size);
  try {
    TreeCursor one({first.data(), first.size()}, id_size);
    TreeCursor other({second.data(), second.size()}, id_size);
    TreeCursor walked = one;
    TreeCursor other_skipped = other;
    for (one.skip_common(other_skipped); !walked.at_end(); walked.advance(), other.advance()) {
      if (!one.at_end() && walked.entry().name.data() == one.entry().name.data()) break;
      if (other.at_end() || walked.entry().order(other.entry()) != 0 || walked.entry().id != other.entry().id)
        std::abort();
    }
    for (; !one.at_end() && !other.at_end(); one.advance()) {
      if ((one.entry().order(other.entry()) < 0) != (other.entry().order(one.entry()) > 0)) std::abort();
    }
  } catch (const stoa::Error&) {
    return 0;
  }
  return 0;
}
