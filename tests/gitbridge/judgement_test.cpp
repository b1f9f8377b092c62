// Small cases on both sides of each rule by which two lines, or two functions, are taken for one.
#include <doctest/doctest.h>

#include "gitbridge/lineage/function_fit.hpp"
#include "gitbridge/lineage/within_file.hpp"
#include "tests/support/scratch_repo.hpp"

namespace stoa::test {
namespace {

git::FilePair pair_of(const std::string& before, const std::string& after) {
  const auto half = [](git::BlobId blob, const std::string& text) {
    return git::FilePair::Half{{}, blob, std::make_shared<const git::FileLines>(Text::of(text))};
  };
  return {half(git::BlobId{0}, before), half(git::BlobId{1}, after), {}};
}

/// Returns the line of `before` that a line of `after` is taken for, or 0. Both count from 1.
std::uint32_t past_of(const std::string& before, const std::string& after, std::uint32_t line = 1) {
  const git::FilePair pair =
      pair_of(filler("top", 6) + before + filler("end", 6), filler("top", 6) + after + filler("end", 6));
  const git::UnpairedLine own{&pair, git::new_side, line + 5};
  if (const std::optional<std::uint32_t> partner = pair.partner(git::new_side, own.line)) return *partner - 5;
  git::WithinFile within;
  if (const git::Interval pieces = within.pieces_of(own); pieces.size() > 0) return pieces.begin - 5;
  if (const std::optional<git::UnpairedLine> moved = within.moved(own)) return moved->line - 5;
  if (own.file().is_trivial(own.line)) return 0;
  const std::optional<git::BestFits::Fit> fit = within.fits.choice_of(own, {&pair});
  return fit ? fit->line.line - 5 : 0;
}

TEST_CASE("in its place, a line may change much, but not all") {
  CHECK(past_of("retries = 3;\n", "retries = read_setting(name);\n") == 1);
  CHECK(past_of("log_error(path, reason);\n", "log_warning(file, reason, code);\n") == 1);
  CHECK(past_of("close_socket(server, client_address);\n", "draw_border(window, color_name);\n") == 0);
  CHECK(past_of("flush(cache);\n", "x += 1\n") == 0);
}

TEST_CASE("elsewhere in its file, a line must keep nearly all its words") {
  const auto moved_as = [](const std::string& line) {
    return past_of("schedule_backup(disk, night, owner);\n" + filler("mid", 12), filler("mid", 12) + line,
                   13);
  };
  CHECK(moved_as("schedule_backup(disk, night, owner, now);\n") == 1);
  CHECK(moved_as("schedule_report(printer, night, manager);\n") == 0);
}

TEST_CASE("a line that says little needs its neighbours") {
  CHECK(past_of("i++;\n", "i--;\n") == 1);
  const std::string engine = "start_engine(car, key);\nfill_tank(car);\ncheck_oil(car);\n";
  const std::string garden = "water roses\nmow lawn\nrake leaves\n";
  const auto moved_among = [&](const std::string& others) {
    return past_of(engine + "break;\n" + engine + filler("mid", 12),
                   filler("mid", 12) + others + "break;\n" + others, 16);
  };
  CHECK(moved_among("start_engine(van, key);\nfill_tank(van);\ncheck_oil(van);\n") == 4);
  CHECK(moved_among(garden) == 0);
}

TEST_CASE("an expression that is given a name is a new line, and a renamed variable is not") {
  CHECK(past_of("send(size_of(list));\n", "count = size_of(list);\nsend(count);\n") == 0);
  CHECK(past_of("int n = first(a);\nuse(n, b, c);\n", "long total = pick(z, a);\nuse(total, b, c);\n") == 1);
}

TEST_CASE("of two lines that fit one, the better takes it") {
  const std::string after = "long size = count(items, a);\nint width = count(items, b);\n";
  CHECK(past_of("int size = count(items, a);\n", after, 1) == 1);
  CHECK(past_of("int size = count(items, a);\n", after, 2) == 0);
}

TEST_CASE("an edit in place beats the same edit in a new function") {
  const std::string rest = "  check(frame);\n  release(frame);\n}\n";
  const std::string before = "void draw() {\n  int w = width(frame);\n" + rest;
  const std::string after =
      "void draw() {\n  auto w = width(frame);\n  show(w);\n}\nvoid outline() {\n  auto w = width(frame);\n" +
      rest;
  CHECK(past_of(before, after, 2) == 2);
  CHECK(past_of(before, after, 6) == 0);
}

TEST_CASE("a block that says enough takes its braces along") {
  const auto brace_after = [](const std::string& block) {
    return past_of(block + "}\n" + filler("mid", 12), filler("mid", 12) + block + "}\n", 15);
  };
  CHECK(brace_after("if (is_overdrawn(account)) {\n  notify_holder(account);\n") == 3);
  CHECK(brace_after("if (x < 0) {\n  return x;\n") == 0);
}

TEST_CASE("a rewrapping may change commas and the marks of comments, and no word") {
  const auto is_rewrapped = [](const std::string& before, const std::string& after) {
    const git::FilePair pair = pair_of(before, after);
    return git::WithinFile().pieces_of({&pair, git::new_side, 1}).size() > 0;
  };
  CHECK(is_rewrapped("send(host, port);\n", "send(\n  host,\n  port,\n);\n"));
  CHECK(is_rewrapped("// one two three\n// four\n", "// one two\n// three four\n"));
  CHECK(is_rewrapped("area = width * height;\n", "area = width\n  * height;\n"));
  CHECK_FALSE(is_rewrapped("send(host, port);\n", "send(\n  host,\n  door);\n"));
}

bool functions_fit(const std::string& before, const std::string& after, bool is_moved = false) {
  const git::FilePair pair = pair_of(before, is_moved ? "" : after);
  const git::FilePair other = pair_of("", after);
  const auto function_in = [](const git::FilePair& files, git::Side side) {
    return git::UnpairedFunction(
        {&files, side, 0},
        git::definition_at(*files.half(side).lines, *git::language_of("a.c", ""), 0).value());
  };
  return git::fit_of(function_in(pair, git::old_side), function_in(is_moved ? other : pair, git::new_side)) >
         0;
}

TEST_CASE("the more of its name and place a function loses, the more of its body it must keep") {
  const std::string same = "  lock(table);\n  row = next_free_row(table, hint);\n";
  const std::string body = same + "  fill_row(row, values);\n  unlock(table);\n}\n";
  const std::string half = same + "  write_journal(disk, entry, stamp);\n  wake(reader);\n}\n";
  const std::string other = "  paint(canvas, brush_size);\n  dry(canvas, minutes); }\n";
  const std::string before = "void insert(int hint) {\n" + body;
  CHECK(functions_fit(before, "void insert(long hint) {\n" + other));
  CHECK_FALSE(functions_fit(before, "void store(long key) {\n" + other));
  CHECK(functions_fit(before, "void store(long hint) {\n" + half));
  CHECK(functions_fit(before, "void insert(long hint) {\n" + half, /*is_moved=*/true));
  CHECK_FALSE(functions_fit(before, "void insert(long hint) {\n" + other, /*is_moved=*/true));
  CHECK(functions_fit(before, "void store(int hint) {\n" + body, /*is_moved=*/true));
  CHECK_FALSE(functions_fit(before, "void store(int hint) {\n" + half, /*is_moved=*/true));
}

}  // namespace
}  // namespace stoa::test
