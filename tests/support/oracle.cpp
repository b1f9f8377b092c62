#include "tests/support/oracle.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <stdexcept>

#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

using Objects = std::map<std::string, std::string>;

std::string output_of_git(const ScratchRepo& repo, const Arguments& arguments) {
  Outcome outcome = repo.run(joined({"git"}, arguments));
  if (outcome.status != 0) throw std::runtime_error("the oracle's git failed: " + outcome.errors);
  return std::move(outcome.output);
}

/// Listing what is there, and not asking for what is named, keeps git from fetching in a partial clone.
Objects all_objects(const ScratchRepo& repo) {
  std::istringstream stream(output_of_git(repo, {"cat-file", "--batch", "--batch-all-objects", "--buffer"}));
  Objects objects;
  std::string name;
  std::string type;
  for (std::streamsize size = 0; stream >> name >> type >> size;) {
    std::string& content = objects[name];
    content.resize(static_cast<std::size_t>(size));
    stream.ignore().read(content.data(), size);
  }
  return objects;
}

std::string hex_of(std::string_view bytes) {
  std::string hex;
  for (const unsigned char byte : bytes)
    hex += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
  return hex;
}

/// Notes, under each blob's name, where it lies below `tree`.
void walk(const Objects& objects, const std::string& tree, const Row& place,
          std::map<std::string, Rows>& places) {
  const auto found = objects.find(tree);
  if (found == objects.end()) return;
  for (std::string_view rest = found->second; !rest.empty();) {
    const std::size_t space = rest.find(' ');
    const std::size_t nul = rest.find('\0');
    const int kind = std::stoi(std::string(rest.substr(0, space)), nullptr, 8) & 0170000;
    const std::string child = hex_of(rest.substr(nul + 1, tree.size() / 2));
    Row below = place;
    below.path += rest.substr(space + 1, nul - space - 1);
    if (kind == 0040000) {
      below.path += '/';
      walk(objects, child, below, places);
    } else if (kind != 0160000) {
      places[child].push_back(below);
    }
    rest.remove_prefix(nul + 1 + tree.size() / 2);
  }
}

/// Where a match of `snippet`, whose line breaks are LF, ends if it starts at `at`.
std::optional<std::size_t> end_of_match(std::string_view content, std::size_t at, std::string_view snippet) {
  if (snippet.starts_with('\n') && at > 0 && content.substr(at - 1).starts_with("\r\n")) return std::nullopt;
  for (const char wanted : snippet) {
    if (wanted == '\n' && content.substr(at).starts_with("\r\n")) ++at;
    if (at == content.size() || content[at++] != wanted) return std::nullopt;
  }
  return at;
}

std::string first_only_in(const Rows& these, const Rows& others) {
  Rows rest;
  std::ranges::set_difference(these, others, std::back_inserter(rest));
  std::ostringstream text;
  text << rest.size();
  if (!rest.empty()) text << ", first " << rest.front();
  return text.str();
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const Row& row) {
  return stream << row.commit << ':' << row.path << " line " << row.line << " at " << row.offset << '+'
                << row.length;
}

Finder literal(std::string_view snippet) {
  std::string plain;
  for (std::size_t at = 0; at < snippet.size(); ++at) {
    if (!snippet.substr(at).starts_with("\r\n")) plain += snippet[at];
  }
  return [plain](std::string_view content) {
    std::vector<Hit> hits;
    for (std::size_t at = 0; at < content.size(); ++at) {
      if (content[at] != plain[0] && content[at] != '\r') continue;
      if (const auto end = end_of_match(content, at, plain)) hits.push_back({at, *end - at});
    }
    return hits;
  };
}

Oracle::Oracle(const ScratchRepo& repo, const Arguments& revisions) {
  const Objects objects = all_objects(repo);
  std::map<std::string, Rows> places;
  std::istringstream commits(
      output_of_git(repo, joined(joined({"rev-list", "--format=%T"}, revisions), {"--"})));
  for (std::string word, commit, tree; commits >> word >> commit >> tree;)
    walk(objects, tree, {commit}, places);
  for (auto& [name, where] : places) {
    const auto blob = objects.find(name);
    if (blob != objects.end() && blob->second.find('\0') >= 8000)
      blobs_.push_back({blob->second, std::move(where)});
  }
}

Rows Oracle::rows(const Finder& find) const {
  Rows rows;
  for (const Blob& blob : blobs_) {
    for (const Hit& hit : find(blob.content)) {
      const auto breaks = std::count(blob.content.data(), blob.content.data() + hit.offset, '\n');
      for (const Row& place : blob.places) {
        rows.push_back(
            {place.commit, place.path, hit.offset, hit.length, static_cast<std::size_t>(breaks) + 1});
      }
    }
  }
  std::ranges::sort(rows);
  return rows;
}

Rows rows_in(std::string_view json_lines) {
  Rows rows;
  for (const Record& match : records_in(json_lines, "match")) {
    rows.push_back({match.text("commit"), match.path(), match.number("offset"), match.number("length"),
                    match.number("line")});
  }
  std::ranges::sort(rows);
  return rows;
}

Rows grep_rows(const ScratchRepo& repo, const Arguments& arguments, const Launch& launch) {
  const Outcome outcome = repo.stoa(joined({"grep", "--json"}, arguments), launch);
  Rows rows = rows_in(outcome.output);
  if (outcome.status != (rows.empty() ? 1 : 0)) {
    throw std::runtime_error("grep ended with " + std::to_string(outcome.status) + ": " + outcome.errors);
  }
  return rows;
}

std::string difference(const Rows& got, const Rows& want) {
  if (got == want) return {};
  return "missed " + first_only_in(want, got) + "; extra " + first_only_in(got, want);
}

}  // namespace stoa::test
