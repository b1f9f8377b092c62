// The reader through which the other tests see what a program prints.
#include "tests/support/process.hpp"

#include <algorithm>
#include <cerrno>

#include <doctest/doctest.h>

namespace stoa::test {
namespace {

TEST_CASE("a terminal is read to its end, though it reports that end before its last bytes") {
  // An empty answer stands for EIO, as do all after the last.
  const std::vector<std::string> answers{"first\n", "", "rest\n"};
  std::size_t next = 0;
  const auto terminal = [&](std::span<char> block) -> ssize_t {
    const std::string answer = next < answers.size() ? answers[next++] : "";
    std::ranges::copy(answer, block.begin());
    errno = EIO;
    return answer.empty() ? -1 : std::ssize(answer);
  };
  std::string text;
  while (append_block(terminal, text)) {
  }
  CHECK(text == "first\nrest\n");
}

}  // namespace
}  // namespace stoa::test
