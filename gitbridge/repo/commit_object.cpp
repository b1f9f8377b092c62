#include "gitbridge/repo/commit_object.hpp"

#include <algorithm>
#include <charconv>

#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/pull_number.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {
namespace {

constexpr std::size_t npos = std::string_view::npos;

std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line;
}

std::string_view without_leading_spaces(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

/// The parts of "NAME <EMAIL> TIME ZONE", any of which may be absent.
struct Signature {
  explicit Signature(std::string_view line) {
    const std::size_t open = line.find('<');
    const std::size_t close = line.find('>', open);
    name = trimmed(line.substr(0, open));
    if (close == npos) return;
    email = line.substr(open + 1, close - open - 1);
    const std::string_view date = without_leading_spaces(line.substr(line.rfind('>') + 1));
    const auto [end, error] = std::from_chars(date.data(), date.data() + date.size(), time);
    const std::string_view zone =
        without_leading_spaces(date.substr(static_cast<std::size_t>(end - date.data())));
    if (error != std::errc() || zone.size() < 2 || (zone[0] != '+' && zone[0] != '-')) return;
    // The zone is written as hours and minutes, so that +0130 is 90 minutes.
    std::uint16_t digits = 0;
    std::from_chars(zone.data() + 1, zone.data() + zone.size(), digits);
    zone_minutes = (digits / 100 * 60 + digits % 100) * (zone[0] == '-' ? -1 : 1);
  }

  std::string_view name;
  std::string_view email;
  std::int64_t time = 0;
  std::int32_t zone_minutes = 0;
};

/// What follows the parents of a commit.
struct Rest {
  explicit Rest(std::string_view bytes) {
    // All of it is decoded first, as the bytes of ISO-2022-JP may look like those around an address.
    const std::size_t declared = bytes.substr(0, bytes.find("\n\n")).find("\nencoding ");
    if (declared != npos) {
      std::string_view name = bytes.substr(declared + 10);
      decoded = declared_to_utf8(bytes, take_line(name));
      bytes = decoded;
    }
    for (std::string_view line = take_line(bytes); !line.empty(); line = take_line(bytes)) {
      if (line.starts_with("author ")) author = line.substr(7);
      if (line.starts_with("committer ")) committer = line.substr(10);
    }
    message = bytes;
  }
  Rest(const Rest&) = delete;
  Rest& operator=(const Rest&) = delete;

  std::string decoded;  ///< The views may lie in it.
  std::string_view author;
  std::string_view committer;
  std::string_view message;
};

/// Returns the first paragraph on one line, as git's %s gives it.
std::string subject_of(std::string_view message) {
  std::string subject;
  for (message = message.substr(0, message.find('\0')); !message.empty();) {
    const std::string_view line = trimmed(take_line(message));
    if (line.empty() && !subject.empty()) break;
    if (!subject.empty()) subject += ' ';
    subject += line;
  }
  return subject;
}

}  // namespace

std::optional<CommitObject> parse_commit(std::string_view bytes, std::size_t id_size) {
  const auto take_id = [&](std::string_view key) {
    const std::string_view line = take_line(bytes);
    const bool fits = line.starts_with(key) && line.size() == key.size() + 2 * id_size;
    return fits ? ObjectId::from_hex(line.substr(key.size())) : std::nullopt;
  };
  CommitObject commit;
  const std::optional<ObjectId> tree = take_id("tree ");
  if (!tree) return std::nullopt;
  commit.tree = *tree;
  while (bytes.starts_with("parent ")) {
    const std::optional<ObjectId> parent = take_id("parent ");
    if (!parent) return std::nullopt;
    commit.parents.push_back(*parent);
  }
  const Rest rest(bytes);
  const Signature author(rest.author);
  commit.commit_time = Signature(rest.committer).time;
  commit.details = {std::string(author.name), std::string(author.email), author.time, author.zone_minutes,
                    subject_of(rest.message)};
  commit.details.pull = pull_number_in(commit.details.subject, rest.message);
  return commit;
}

CommitText text_of_commit(std::string_view bytes) {
  const Rest rest(bytes);
  const Signature committer(rest.committer);
  CommitText text{
      {std::string(committer.name), std::string(committer.email), committer.time, committer.zone_minutes}};
  std::string_view message = rest.message.substr(0, rest.message.find('\0'));
  while (!message.empty() && trimmed(text.committer.subject).empty())
    text.committer.subject = take_line(message);
  while (!trimmed(take_line(message)).empty()) {
  }
  text.body = trimmed(message.substr(std::min(message.find_first_not_of('\n'), message.size())));
  return text;
}

}  // namespace stoa::git
