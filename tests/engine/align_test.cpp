#include <doctest/doctest.h>

#include "base/strings.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

std::size_t new_bytes(const std::string& text, const std::vector<Parent>& parents) {
  const Alignment alignment = align(text, parents);
  normalize(text, parents, alignment);  // It throws unless the runs are true and in order.
  std::size_t bytes = text.size();
  for (const Run& run : alignment) bytes -= run.length;
  return bytes;
}

}  // namespace

TEST_CASE("the normal form joins runs and moves each edit to the first difference") {
  const std::vector<Parent> parents = {{first_id, "aaabaaabbaaba#"}};
  CHECK(normalize("aaabaabaabbaba#", parents,
                  {{1, 2, first_id, 1}, {3, 0, first_id, 3}, {3, 1, first_id, 3}, {11, 4, first_id, 10}}) ==
        Alignment{{0, 6, first_id, 0}, {11, 4, first_id, 10}});
  // The first run grows into the second.
  CHECK(normalize("aaaabaaabbaaba#", parents, {{0, 1, first_id, 0}, {2, 13, first_id, 1}}) ==
        Alignment{{0, 3, first_id, 0}, {4, 11, first_id, 3}});
}

TEST_CASE("the aligner finds edits to the byte, with or without lines") {
  std::mt19937 random(1);
  for (const std::string_view letters : {"abcdefgh", "abcdefgh \n"}) {
    const std::string parent = random_string(random, letters, 60'000);
    std::string text = parent;
    text.replace(50'000, 7, "REPLACED");
    text.erase(20'000, 9'000);
    text.insert(10'000, std::string(3'000, 'Z'));
    text.insert(0, "TOP");
    CHECK(new_bytes(text, {{first_id, parent}}) == 8 + 3'000 + 3);
  }
}

TEST_CASE("the aligner finds blocks that moved either way") {
  std::mt19937 random(2);
  const std::string start = random_string(random, "abcdefgh\n", 9'000);
  const std::string block = random_string(random, "abcdefgh\n", 200);
  const std::string rest = random_string(random, "abcdefgh\n", 40'000);
  CHECK(new_bytes(start + rest + block + "!", {{first_id, start + block + rest + "!"}}) == 0);
  CHECK(new_bytes(start + block + rest + "!", {{first_id, start + rest + block + "!"}}) == 0);
}

TEST_CASE("a merge takes each side's edit from that side") {
  std::mt19937 random(3);
  const std::string middle = random_string(random, "abcdefgh\n", 5'000);
  const std::string ours = "OURS" + middle + "old";
  const std::string theirs = "old" + middle + "THEIRS";
  CHECK(new_bytes("OURS" + middle + "THEIRS", {{first_id, ours}, {second_id, theirs}}) == 0);
}

TEST_CASE("the aligner's runs are true copies, whatever repeats") {
  std::mt19937 random(4);
  const Drafts drafts = random_drafts(random, {"a", std::string(20, 'a'), "abababababababab", "\n"}, 300);
  for (std::size_t next = 2; next < drafts.size(); ++next) {
    const std::string& text = drafts[next].text;
    CHECK(new_bytes(text, {{first_id, drafts[next - 1].text}, {second_id, drafts[next - 2].text}}) <=
          text.size());
    CHECK(new_bytes(text, {{first_id, text}}) == 0);
  }
}

TEST_CASE("lines are counted at every position") {
  std::mt19937 random(5);
  const std::string bytes = random_string(random, "a\n", 3'000) + std::string(5'000, '\n');
  const std::shared_ptr<const Text> text = Text::of(bytes);
  std::uint32_t lines = 0;
  for (Offset position = 0; position < bytes.size(); lines += bytes[position++] == '\n' ? 1 : 0)
    REQUIRE(text->line_at(position) == lines);
  CHECK(count_lines(bytes) == lines);
}

}  // namespace stoa::test
