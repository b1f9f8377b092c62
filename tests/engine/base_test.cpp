// The packed tables, the blocks of text, and the loops that take several bytes at a time, against plain ones.
#include <doctest/doctest.h>
#include <stoa/error.hpp>

#include "base/block_text.hpp"
#include "base/packed_rows.hpp"
#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

TEST_CASE("packed rows give back their fields, in columns of any widths") {
  using Table = PackedRows<4>;
  std::mt19937 random(71);
  for (int round = 0; round < 300; ++round) {
    std::vector<Table::Row> rows(random() % 20);
    for (std::size_t column = 0; column < 4; ++column) {
      const std::uint64_t end = std::uint64_t{1} << random() % 33;
      for (Table::Row& row : rows) row.at(column) = static_cast<std::uint32_t>(random() % end);
    }
    const Table::Shape shape = Table::shape_of(rows);
    ByteWriter out;
    Table::write(rows, shape, out);
    const std::string bytes = out.bytes() + std::string(Table::overhang, '\xFF');
    ByteReader in(std::string_view(bytes).substr(0, out.size()));
    const Table table(shape, static_cast<std::uint32_t>(rows.size()), in);
    REQUIRE(in.at_end());
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      for (std::size_t column = 0; column < 4; ++column)
        REQUIRE(table.at(row, column) == rows[row].at(column));
    }
  }
}

TEST_CASE("a packed table that is too wide or too long for its bytes is damage") {
  const auto read = [](PackedRows<2>::Shape shape, std::uint32_t rows) {
    ByteReader in("12345678");
    return PackedRows<2>(shape, rows, in).size();
  };
  CHECK(read({32, 64}, 1) == 1);
  CHECK_THROWS_AS(read({33, 34}, 1), Error);
  CHECK_THROWS_AS(read({8, 7}, 1), Error);
  CHECK_THROWS_AS(read({0, 0}, 1000), Error);
  CHECK_THROWS_AS(read({1, 1}, 65), Error);
}

TEST_CASE("a long text gets a dictionary, with which small blocks take less space and read the same") {
  constexpr std::uint32_t block_size = 2048;
  std::mt19937 random(72);
  std::vector<std::string> words(300);
  for (std::string& word : words) word = random_string(random, "abcdefghijklmnop_", 12) + ' ';
  std::string text;
  while (text.size() < 1'200'000) text += words[random() % words.size()];
  CHECK(BlockTextWriter::dictionary_for(text.substr(0, 100'000), block_size).empty());

  std::vector<std::uint64_t> sizes;
  for (const std::string& dictionary : {std::string(), BlockTextWriter::dictionary_for(text, block_size)}) {
    BlockTextWriter writer(block_size, dictionary);
    writer.append(text);
    CheckedFileWriter out;
    std::move(writer).write(out);
    const CheckedFile file(std::move(out).finish());
    sizes.push_back(file.size());
    SectionReader sections(file);
    const BlockText stored(sections);
    BlockCache cache(/*capacity=*/3);
    REQUIRE(cache.read(stored, 0, text.size()) == text);
    cache.forget();
    REQUIRE(cache.read(stored, 5000, 9000) == text.substr(5000, 4000));
  }
  CHECK(2 * sizes[1] < sizes[0]);
}

TEST_CASE("sorting by the bytes of a key gives what a stable sort does") {
  using Item = std::pair<std::uint32_t, int>;
  std::mt19937 random(73);
  for (const std::uint32_t bits : {0x3U, 0xFF00U, 0x80010001U, 0xFFFFFFFFU}) {
    for (const int size : {0, 1, 48, 49, 3000}) {
      std::vector<Item> items(size);
      for (int number = 0; number < size; ++number)
        items[number] = {static_cast<std::uint32_t>(random()) & bits, number};
      std::vector<Item> want = items;
      std::ranges::stable_sort(want, {}, &Item::first);
      radix_sort(items, &Item::first);
      REQUIRE((items == want));
    }
  }
}

TEST_CASE("line ends and visible bytes are found wherever they lie in a vector") {
  std::mt19937 random(74);
  for (int round = 0; round < 500; ++round) {
    const std::string text = random_string(random, "\n\t !a\x7F\x80\x8A\xFF", random() % 300);
    std::vector<std::uint32_t> want_ends;
    std::string want_visible;
    for (std::uint32_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\n') want_ends.push_back(at + 1);
      if (static_cast<unsigned char>(text[at]) > ' ') want_visible += text[at];
    }
    std::vector<std::uint32_t> ends;
    find_line_ends(text, ends);
    REQUIRE(ends == want_ends);
    std::vector<char> room(text.size());
    const std::size_t size = copy_visible(text, room.data());
    REQUIRE(std::string_view(room.data(), size) == want_visible);
  }
}

}  // namespace
}  // namespace stoa::test
