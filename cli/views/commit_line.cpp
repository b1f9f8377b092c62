#include "cli/views/commit_line.hpp"

#include <algorithm>

#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {

std::string commit_line(git::CommitId commit, std::size_t width, const Appearance& appearance) {
  const git::CommitDescription details = appearance.index().describe(commit);
  const std::string name = appearance.name_of(commit);
  const std::string day = day_of(details);
  // Three spaces and a colon part the four fields. The author gets at most a third of what is left.
  const std::size_t room = width - std::min(width, name.size() + day.size() + 4);
  const std::string author = appearance.cut(appearance.flat(details.mapped_author), room / 3);
  const std::string subject = appearance.cut(appearance.flat(details.subject), room - width_of(author));
  return appearance.palette().commit(name) + ' ' + appearance.palette().faint(day + ' ' + author + ':') +
         ' ' + subject;
}

}  // namespace stoa::cli
