#include "gitbridge/lineage/working_file.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "gitbridge/repo/work_tree.hpp"

namespace stoa::git {

WorkingFile::WorkingFile(Tracker& tracker, const LinePlace& file)
    : bases_{file}, lines_(tracker.reader().read(file.blob)) {}

WorkingFile::WorkingFile(Tracker& tracker, const std::string& path, std::string bytes,
                         const std::vector<LinePlace>& bases)
    : bases_(bases) {
  FileReader& reader = tracker.reader();
  if (!bases.empty() && reader.text_of(bases.front().blob)->bytes() == bytes) {
    lines_ = reader.read(bases.front().blob);
    return;
  }
  const Conversion conversion(tracker.scoped().repository(), path);
  const bool is_only_filtered =
      !bases.empty() &&
      conversion.filters_into(bytes, tracker.scoped().snapshot().history.name_of(bases.front().blob));
  lines_ = std::make_shared<const FileLines>(Text::of(conversion.undo(std::move(bytes))));
  if (is_only_filtered && lines_->size() == reader.read(bases.front().blob)->size()) return;
  for (const LinePlace& base : bases)
    pairs_.emplace_back(FilePair::Half{base.path, base.blob, reader.read(base.blob)},
                        FilePair::Half{base.path, no_blob, lines_}, CommonParts());
}

std::optional<WorkingFile::Committed> WorkingFile::committed(std::uint32_t line) {
  using Change = Committed::Change;
  const auto in_base = [&](std::size_t base, std::uint32_t number, Change change) {
    return Committed{{bases_[base].commit, bases_[base].path, bases_[base].blob, number}, change};
  };
  if (pairs_.empty()) return bases_.empty() ? std::nullopt : std::optional(in_base(0, line, Change::none));
  std::optional<Committed> best;
  const auto consider = [&](const Committed& found) {
    if (!best || found.change < best->change) best = found;
  };
  for (std::size_t base = 0; base < pairs_.size(); ++base) {
    const UnpairedLine own{&pairs_[base], new_side, line};
    const FileLines& old = *own.pair->half(old_side).lines;
    if (const std::optional<std::uint32_t> partner = own.pair->partner(new_side, line)) {
      // git may change line ends as it checks a file out.
      const bool is_same = without_return(lines_->line(line)) == without_return(old.line(*partner));
      consider(in_base(base, *partner, is_same ? Change::none : Change::spacing));
    } else if (const Interval pieces = within_.pieces_of(own); pieces.size() > 0) {
      consider(in_base(base, pieces.begin, Change::spacing));
    } else if (const std::optional<UnpairedLine> moved = within_.moved(own)) {
      consider(in_base(base, moved->line, Change::spacing));
    } else if (const auto fit =
                   lines_->is_trivial(line) ? std::nullopt : within_.fits.choice_of(own, {own.pair})) {
      consider(in_base(base, fit->line.line, fit->line.key() == own.key() ? Change::spacing : Change::words));
    }
  }
  return best;
}

}  // namespace stoa::git
