#include "gitbridge/repo/mailmap.hpp"

#include <optional>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

/// Takes "NAME <ADDRESS>" from the start of `rest`, or returns nothing if it has no address.
std::optional<Mailmap::Person> take_person(std::string_view& rest) {
  const std::size_t open = rest.find('<');
  const std::size_t close = rest.find('>', open);
  if (close == std::string_view::npos) return std::nullopt;
  const std::size_t start = rest.find_first_not_of(" \t");
  Mailmap::Person person{std::string(trimmed(rest.substr(start, open - start))),
                         std::string(rest.substr(open + 1, close - open - 1))};
  rest.remove_prefix(close + 1);
  return person;
}

}  // namespace

Mailmap::Mailmap(const Repository& repository, std::string_view in_head) {
  const Config& config = repository.config();
  if (!config.flag("log.mailmap", /*otherwise=*/true)) return;
  const std::filesystem::path& work_tree = repository.work_tree();
  if (!work_tree.empty()) add_lines(read_regular_file(work_tree / ".mailmap").value_or(""));
  if (const auto blob = config.text("mailmap.blob")) {
    add_lines(run_git({"cat-file", "blob", "--end-of-options", *blob}).output);
  } else if (work_tree.empty()) {
    add_lines(in_head);
  }
  if (const auto file = config.path("mailmap.file"))
    add_lines(read_small_file(work_tree / *file).value_or(""));
}

void Mailmap::add_lines(std::string_view lines) {
  for (std::string_view line : split(lines)) {
    if (line.starts_with('#')) continue;
    const std::optional<Person> proper = take_person(line);
    if (!proper || proper->email.empty()) continue;
    const std::optional<Person> recorded = take_person(line);
    // A line with one person gives the proper name for that address. With two, the second is the one to
    // replace.
    const Person key = recorded.value_or(Person{"", proper->email});
    Person& person = people_[{lower_case(key.email), lower_case(key.name)}];
    if (!proper->name.empty() || !key.name.empty()) person.name = proper->name;
    if (recorded) person.email = proper->email;
  }
}

Mailmap::Person Mailmap::map(Person recorded) const {
  if (people_.empty()) return recorded;
  const std::string email = lower_case(recorded.email);
  auto found = people_.find({email, lower_case(recorded.name)});
  if (found == people_.end()) found = people_.find({email, ""});
  if (found == people_.end()) return recorded;
  if (!found->second.name.empty()) recorded.name = found->second.name;
  if (!found->second.email.empty()) recorded.email = found->second.email;
  return recorded;
}

}  // namespace stoa::git
