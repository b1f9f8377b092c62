// 1a2b3c4d... 118 120 2
// author An Author
// ...
// filename src/server.c
// <TAB>if (needle(x)) {
#include <algorithm>
#include <map>

#include "cli/blame/blamed_commits.hpp"
#include "cli/blame/forms.hpp"
#include "gitbridge/blame/blame.hpp"
#include "gitbridge/index/commit_context.hpp"

namespace stoa::cli {
namespace {

class PorcelainForm {
 public:
  PorcelainForm(const BlamedFile& file, const BlameOptions& options, const Appearance& appearance)
      : file_(file),
        form_(options.form),
        appearance_(appearance),
        index_(appearance.index()),
        commits_(commits_of(file, options, index_)) {}

  void print(Output& output) {
    std::vector<BlamedLines> groups = file_.groups;
    if (form_ == Form::incremental) {
      std::ranges::stable_sort(groups, std::greater<>(), [&](const BlamedLines& group) {
        return group.is_committed() ? index_.snapshot().state.graph().time(group.origin.commit) : INT64_MAX;
      });
    }
    for (const BlamedLines& group : groups) print(group, output);
  }

 private:
  using Form = BlameOptions::Form;

  void print(const BlamedLines& group, Output& output) {
    const BlamedCommit& commit = commits_.at(group.origin.commit);
    const auto [details, is_new] = details_.try_emplace(group.origin.commit);
    if (is_new) details->second = details_of(group, commit);
    const auto [names, has_new_names] = names_.try_emplace({group.origin.commit, group.origin.path});
    if (has_new_names) names->second = names_of(group);
    for (std::uint32_t next = 0; next < (form_ == Form::incremental ? 1 : group.origin.count); ++next) {
      output.append(commit.id + ' ' + std::to_string(group.origin.line + next + 1) + ' ' +
                    std::to_string(group.first + next + 1) +
                    (next == 0 ? ' ' + std::to_string(group.origin.count) : "") + '\n');
      const bool has_details = form_ == Form::line_porcelain || (is_new && next == 0);
      if (has_details) output.append(details->second);
      if (has_details || (next == 0 && (form_ == Form::incremental || commit.has_many_paths)))
        output.append(names->second);
      if (form_ != Form::incremental)
        output.append('\t' + appearance_.safe(file_.lines.line(group.first + next)) + '\n');
    }
  }

  std::string person(const std::string& role, const git::CommitDetails& details) const {
    return role + ' ' + appearance_.safe(details.author) + '\n' + role + "-mail <" +
           appearance_.safe(details.email) + ">\n" + role + "-time " + std::to_string(details.time) + '\n' +
           role + "-tz " + zone_of(details) + '\n';
  }

  std::string details_of(const BlamedLines& group, const BlamedCommit& commit) const {
    git::CommitDetails committer =
        group.is_committed() ? index_.context().text_of(group.origin.commit).committer : commit.author;
    if (!group.is_committed()) committer.subject = "Version of " + file_.path + " from " + file_.source;
    const std::string summary = committer.subject.substr(0, committer.subject.find('\n'));
    return person("author", commit.author) + person("committer", committer) + "summary " +
           (summary.empty() ? '(' + commit.id + ')' : appearance_.safe(summary)) + '\n' +
           (commit.is_boundary ? "boundary\n" : "");
  }

  std::string names_of(const BlamedLines& group) const {
    std::string names;
    if (const std::optional<git::LinePlace> before =
            group.is_committed() ? git::file_before(file_.steps, group.origin) : file_.base)
      names = "previous " + index_.name_of(before->commit).hex() + ' ' +
              appearance_.path(index_.snapshot().history.name_of(before->path)) + '\n';
    return names + "filename " + appearance_.path(file_.path_of(group)) + '\n';
  }

  const BlamedFile& file_;
  Form form_;
  const Appearance& appearance_;
  const git::RepositoryIndex& index_;
  BlamedCommits commits_;
  std::unordered_map<git::CommitId, std::string> details_;
  std::map<std::pair<git::CommitId, git::PathId>, std::string> names_;
};

}  // namespace

void print_porcelain(const BlamedFile& file, const BlameOptions& options, const Appearance& appearance,
                     Output& output) {
  PorcelainForm(file, options, appearance).print(output);
}

}  // namespace stoa::cli
