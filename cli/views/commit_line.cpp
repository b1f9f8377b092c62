#include "cli/views/commit_line.hpp"

#include <algorithm>

#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "gitbridge/index/commit_context.hpp"

namespace stoa::cli {
namespace {

/// On a terminal the subject ends in the number of its pull request, which is not cut.
std::string subject_within(std::size_t width, git::CommitId commit, const git::CommitDescription& details,
                           const Appearance& appearance) {
  std::string subject = appearance.flat(details.subject);
  const std::uint32_t pull =
      appearance.terminal() ? appearance.index().context().pull_of(commit, details) : 0;
  const std::string number = " (#" + std::to_string(pull) + ')';
  if (pull == 0 || width < 2 * number.size() || subject.starts_with("Merge pull request #"))
    return appearance.cut(subject, width);
  if (subject.ends_with(number)) subject.resize(subject.size() - number.size());
  return appearance.cut(subject, width - number.size()) + number;
}

}  // namespace

std::string commit_line(git::CommitId commit, std::size_t width, const Appearance& appearance) {
  const git::CommitDescription details = appearance.index().describe(commit);
  const std::string name = appearance.name_of(commit);
  const std::string day = day_of(details);
  // Three spaces and a colon part the four fields. The author gets at most a third of what is left.
  const std::size_t room = width - std::min(width, name.size() + day.size() + 4);
  const std::string author = appearance.cut(appearance.flat(details.mapped_author), room / 3);
  const std::string subject = subject_within(room - width_of(author), commit, details, appearance);
  return appearance.palette().commit(name) + ' ' + appearance.palette().faint(day + ' ' + author + ':') +
         ' ' + subject;
}

}  // namespace stoa::cli
