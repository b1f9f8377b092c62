#include "cli/blame/authors.hpp"

#include <algorithm>
#include <map>

#include "cli/output/figures.hpp"
#include "cli/output/json_object.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {
namespace {

struct Author {
  std::uint64_t lines = 0;
  std::uint64_t commits = 0;
  git::CommitId last_commit{};
  git::CommitDescription last;
};

std::vector<Author> authors_of(const git::LineCounts& counts, const git::RepositoryIndex& index) {
  std::map<std::string, Author> by_name;
  for (const auto& [commit, lines] : std::map(counts.by_commit.begin(), counts.by_commit.end())) {
    git::CommitDescription description = index.describe(commit);
    Author& author = by_name[description.mapped_author];
    if (author.commits == 0 || description.time > author.last.time)
      author = {author.lines, author.commits, commit, std::move(description)};
    author.lines += lines;
    ++author.commits;
  }
  std::vector<Author> authors;
  authors.reserve(by_name.size());
  for (auto& [name, author] : by_name) authors.push_back(std::move(author));
  std::ranges::stable_sort(authors, std::greater<>(), &Author::lines);
  return authors;
}

}  // namespace

void print_authors(const git::LineCounts& counts, bool json, const Appearance& appearance, Output& output) {
  const std::vector<Author> authors = authors_of(counts, appearance.index());
  std::uint64_t all = 0;
  for (const Author& author : authors) all += author.lines;
  const std::size_t width = std::max<std::size_t>(grouped(all).size(), 5);
  const bool is_table = appearance.terminal() && !json && !authors.empty();
  if (is_table)
    output.append(appearance.palette().faint(right_aligned("Lines", width) + "  Share  Last        Author") +
                  '\n');
  Records records(appearance.index(), output);
  for (const Author& author : authors) {
    const std::string who =
        appearance.flat(author.last.mapped_author + " <" + author.last.mapped_email + '>');
    std::string text;
    if (json) {
      JsonObject::record(text, "author")
          .string("author", author.last.mapped_author)
          .string("email", author.last.mapped_email)
          .number("lines", author.lines)
          .number("commits", author.commits)
          .string("last_commit", records.introduce(author.last_commit))
          .end();
    } else if (is_table) {
      text = right_aligned(grouped(author.lines), width) + right_aligned(percentage(author.lines, all), 7) +
             "  " + day_of(author.last) + "  ";
      text += appearance.cut(who, appearance.width() - text.size()) + '\n';
    } else {
      text = std::to_string(author.lines) + ':' + day_of(author.last) + ':' + who + '\n';
    }
    output.append(text);
  }
  if (is_table)
    output.append(appearance.palette().faint(right_aligned(grouped(all), width) + "  in " +
                                             counted(counts.files, "file")) +
                  '\n');
  if (json) records.print_summary({all, counts.by_commit.size()});
}

}  // namespace stoa::cli
