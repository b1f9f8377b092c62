// ^1a2b3c4 old.c (An Author 2019-03-01 12:00:00 +0100 120) if (needle(x)) {
#include <algorithm>

#include "base/strings.hpp"
#include "cli/blame/blamed_commits.hpp"
#include "cli/blame/forms.hpp"
#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

using Dates = std::unordered_map<git::CommitId, std::string>;

/// Returns a date in one of the formats that need no git, or nothing for any other.
std::optional<std::string> date_as(std::string_view format, const git::CommitDetails& details) {
  if (format == "short") return day_of(details);
  if (format == "unix") return std::to_string(details.time);
  if (format == "raw") return std::to_string(details.time) + ' ' + zone_of(details);
  if (format != "iso" && format != "iso8601") return std::nullopt;
  return day_of(details) + ' ' + iso_date(details).substr(11, 8) + ' ' + zone_of(details);
}

/// Returns the columns that git keeps for the dates of a format.
std::size_t width_of_dates(std::string_view format) {
  if (format.ends_with("-local")) format.remove_suffix(6);
  if (format == "rfc" || format == "rfc2822") return 31;
  if (format == "default" || format == "local") return 30;
  if (format.starts_with("iso")) return 25;
  if (format == "relative") return 22;
  return format == "raw" || format == "human" ? 16 : 10;
}

Dates dates_of(const BlamedCommits& commits, const std::string& format) {
  Dates dates;
  std::vector<git::CommitId> left;
  std::string ids;
  for (const auto& [commit, blamed] : commits) {
    const std::optional<std::string> date = date_as(format, blamed.author);
    dates[commit] = date.value_or(day_of(blamed.author));
    if (date || commit == git::no_commit) continue;
    left.push_back(commit);
    ids += blamed.id + '\n';
  }
  if (!left.empty()) {
    const std::string listed = git::git_output({"log", "--no-walk=unsorted", "--stdin", "--no-show-signature",
                                                "-z", "--format=.%ad", "--date=" + format, "--"},
                                               ids);
    const std::vector<std::string_view> texts = split(listed, '\0');
    for (std::size_t next = 0; next < std::min(left.size(), texts.size()); ++next)
      dates[left[next]] = texts[next].substr(1);
  }
  for (auto& [commit, date] : dates) date = padded(std::move(date), width_of_dates(format));
  return dates;
}

class PlainForm {
 public:
  PlainForm(const BlamedFile& file, const BlameOptions& options, const Appearance& appearance)
      : file_(file),
        options_(options),
        appearance_(appearance),
        commits_(commits_of(file, options, appearance.index())) {
    const git::Config& config = appearance.index().repository().config();
    dates_ = dates_of(commits_, options.date.value_or(config.text("blame.date").value_or("iso")));
    shows_email_ = options.email || config.flag("blame.showemail", /*otherwise=*/false);
    hides_boundary_ = options.blank_boundary || config.flag("blame.blankboundary", /*otherwise=*/false);
    shows_name_ = options.name;
    for (const BlamedLines& group : file.groups) {
      shows_name_ |= file.path_of(group) != file.path;
      path_width_ = std::max(path_width_, appearance.safe(file.path_of(group)).size());
      author_width_ = std::max(author_width_, width_of(author_of(commits_.at(group.origin.commit))));
      origin_width_ = std::max(origin_width_, std::to_string(group.origin.end()).size());
      number_width_ = std::to_string(group.first + group.origin.count).size();
    }
  }

  void print(Output& output) const {
    for (const BlamedLines& group : file_.groups) {
      const BlamedCommit& commit = commits_.at(group.origin.commit);
      const std::string id = id_of(commit);
      const std::string& date = dates_.at(group.origin.commit);
      const std::string path = appearance_.safe(file_.path_of(group));
      const std::string start =
          shows_name_ ? id + ' ' + path + std::string(path_width_ - path.size(), ' ') : id;
      const std::string who =
          options_.no_author ? "" : " (" + padded(author_of(commit), author_width_) + ' ' + date;
      for (std::uint32_t next = 0; next < group.origin.count; ++next) {
        const std::string number = std::to_string(group.first + next + 1);
        std::string row;
        if (options_.form == BlameOptions::Form::annotate) {
          row.append(id)
              .append("\t(")
              .append(right_aligned(author_of(commit), 10))
              .append("\t")
              .append(date)
              .append("\t")
              .append(number) += ')';
        } else {
          row = start;
          if (options_.number)
            row += ' ' + right_aligned(std::to_string(group.origin.line + next + 1), origin_width_);
          row.append(who).append(" ").append(right_aligned(number, number_width_)) += ") ";
        }
        output.append(row.append(appearance_.safe(file_.lines.line(group.first + next))) += '\n');
      }
    }
  }

 private:
  std::string author_of(const BlamedCommit& commit) const {
    return appearance_.safe(shows_email_ ? '<' + commit.author.email + '>' : commit.author.author);
  }

  /// A short id has one more digit than elsewhere, which a boundary gives up for its mark.
  std::string id_of(const BlamedCommit& commit) const {
    const std::size_t digits =
        options_.long_ids ? commit.id.size() : std::min(appearance_.digits() + 1, commit.id.size());
    if (commit.is_boundary && hides_boundary_) return padded("", digits);
    const bool has_mark = commit.is_boundary && options_.form != BlameOptions::Form::annotate;
    return ((has_mark ? "^" : "") + commit.id).substr(0, digits);
  }

  const BlamedFile& file_;
  const BlameOptions& options_;
  const Appearance& appearance_;
  BlamedCommits commits_;
  Dates dates_;
  bool shows_email_ = false;
  bool shows_name_ = false;
  bool hides_boundary_ = false;
  std::size_t path_width_ = 0;
  std::size_t author_width_ = 0;
  std::size_t origin_width_ = 0;
  std::size_t number_width_ = 0;
};

}  // namespace

void print_plain_blame(const BlamedFile& file, const BlameOptions& options, const Appearance& appearance,
                       Output& output) {
  PlainForm(file, options, appearance).print(output);
}

}  // namespace stoa::cli
