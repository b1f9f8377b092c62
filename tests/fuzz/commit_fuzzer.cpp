#include <cstdint>
#include <cstdlib>

#include "base/utf8.hpp"
#include "gitbridge/repo/commit_object.hpp"
#include "gitbridge/text/encoding.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string rest(reinterpret_cast<const char*>(data), size);
  for (const std::string& bytes : {rest, "tree " + std::string(40, '1') + "\nauthor " + rest}) {
    const auto commit = stoa::git::parse_commit(bytes, 20);
    if (!commit) continue;
    for (const std::string& text : {commit->details.author, commit->details.email, commit->details.subject}) {
      if (!stoa::utf8::is_valid(stoa::git::to_utf8(text))) std::abort();
    }
  }
  return 0;
}
