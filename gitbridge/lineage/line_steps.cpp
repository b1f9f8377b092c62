#include "gitbridge/lineage/line_steps.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

SteppedLine stepped_to(const Counterpart& found, std::uint32_t count) {
  SteppedLine stepped{found.place};
  stepped.count = count;
  stepped.is_reworded = found.is_reworded;
  stepped.pieces = found.is_rewrapped ? found.place.count : 0;
  return stepped;
}

}  // namespace

std::shared_ptr<CommitDiff> LineSteps::diff_of(CommitId parent, CommitId child) {
  const std::uint64_t key = std::uint64_t{raw(parent)} << 32 | raw(child);
  // A diff keeps the files that it has read, so what was read since the last call is charged to the last one.
  const std::size_t read = reader_.bytes_read() - std::exchange(charged_bytes_, reader_.bytes_read());
  if (read > 0 && diffs_.find(last_diff_) != nullptr) diffs_.add_cost(last_diff_, read);
  last_diff_ = key;
  if (const std::shared_ptr<CommitDiff>* kept = diffs_.find(key)) return *kept;
  return diffs_.insert(key, std::make_shared<CommitDiff>(scoped_, reader_, stands_, parent, child, matters_),
                       sizeof(CommitDiff));
}

// The runs of a merge change from one parent to the other in the middle of a line, wherever the first stops
// to match. Comparing the file with a parent would read all that the other one gave, so only that line's
// start is compared.
std::optional<SteppedLine> LineSteps::across_joint(const LinePlace& place) {
  if (!reader_.can_read(place.blob)) return std::nullopt;
  Stands& stands = stands_[place.path];
  const std::uint32_t stand = stands.stand_of(place.commit);
  if (stand == Stands::none || stands.commit_of(stand) != place.commit) return std::nullopt;
  const std::shared_ptr<const FileLines> file = reader_.read(place.blob);
  const Passage line = passage_of({place.commit, place.path, place.blob, place.line});
  for (const Stands::Source& source : stands.sources_of(stand)) {
    const std::vector<CommonParts::Part>& parts = source.parts.all();
    const auto part = std::ranges::lower_bound(
        parts, line.begin, {}, [](const CommonParts::Part& one) { return one.begin[new_side]; });
    if (part == parts.end() || part->begin[new_side] >= line.end ||
        part->begin[new_side] + part->firm < line.end)
      continue;
    const Offset head = part->begin[new_side] - line.begin;
    if (part->begin[old_side] <= head) continue;
    const BlobId blob = stands.blob_of(source.stand);
    const ByteRange range{part->begin[old_side] - head - 1, part->begin[old_side]};
    if (reader_.read(blob)->read({&range, 1}) != '\n' + std::string(file->line(place.line).substr(0, head)))
      continue;
    const Passage earlier = part->carried(new_side, line);
    const bool has_line_break = line.end <= file->byte_count();
    reader_.read(blob)->add_window(earlier.line, earlier.begin,
                                   std::string(file->line(place.line)) + (has_line_break ? "\n" : ""));
    return SteppedLine{{source.parent, place.path, blob, earlier.line, place.count}};
  }
  return std::nullopt;
}

// If it never had, a parent of a merge that lacks the path lacks the file.
bool LineSteps::had_other_name(PathId path) {
  const auto [known, is_new] = renamed_paths_.try_emplace(path, false);
  const Stands& stands = stands_[path];
  for (std::uint32_t stand = 0; is_new && !known->second && stand < stands.size(); ++stand) {
    if (stands.blob_of(stand) == no_blob || stands.blob_of(stands.before(stand)) != no_blob) continue;
    const LinePlace file{stands.commit_of(stand), path, stands.blob_of(stand)};
    const std::vector<CommitId> parents = followed_parents(scoped_, file.commit);
    if (parents.size() == 1) {
      known->second = diff_of(parents.front(), file.commit)->former_file(file).has_value();
    } else if (!parents.empty()) {
      known->second =
          std::ranges::all_of(parents, [&](CommitId parent) { return stands.blob_in(parent) == no_blob; });
    }
  }
  return known->second;
}

std::optional<SteppedLine> LineSteps::step_back(const LinePlace& place, Wanted wanted) {
  std::vector<CommitId> parents = followed_parents(scoped_, place.commit);
  if (const std::optional<SteppedLine> kept = parents.size() > 1 ? across_joint(place) : std::nullopt)
    return kept;
  // Those that have the path cost least, and as a rule one of them has the very line.
  const auto lacking = parents.size() < 2
                           ? parents.end()
                           : std::stable_partition(parents.begin(), parents.end(), [&](CommitId parent) {
                               return stands_[place.path].blob_in(parent) != no_blob;
                             });
  if (lacking != parents.begin() && lacking != parents.end() && !had_other_name(place.path))
    parents.erase(lacking, parents.end());
  std::optional<Counterpart> best;
  for (const CommitId parent : parents) {
    const std::optional<Counterpart> found = diff_of(parent, place.commit)->counterpart_of(place, wanted);
    if (found && (!best || found->fit > best->fit)) best = found;
    if (best && best->fit == 1) break;
  }
  if (best) return stepped_to(*best, place.count);
  const std::optional<Returns::Earlier> earlier = returns_.before(place);
  if (!earlier) return std::nullopt;
  // Undoing an edit is an edit, and the counterpart that shows it may have gone unreported.
  if (wanted != Wanted::any_counterpart) return step_back(place, Wanted::any_counterpart);
  SteppedLine stepped = stepped_to({earlier->place}, place.count);
  stepped.way = earlier->is_copied ? SteppedLine::Way::copied : SteppedLine::Way::returned;
  return stepped;
}

bool LineSteps::are_the_same(const LinePlace& one, const LinePlace& other) {
  if (one.path != other.path || one.count != other.count) return false;
  if (one.blob == other.blob && one.line == other.line) return true;
  if (!reader_.can_read(one.blob) || !reader_.can_read(other.blob)) return false;
  const std::shared_ptr<const FileLines> own = reader_.read(one.blob);
  const std::shared_ptr<const FileLines> others = reader_.read(other.blob);
  for (std::uint32_t next = 0; next < one.count; ++next) {
    if (!own->has(one.line + next) || !others->has(other.line + next) ||
        own->line(one.line + next) != others->line(other.line + next))
      return false;
  }
  return true;
}

std::optional<SteppedLine> LineSteps::take(const LineStep& step) {
  if (const auto known = answers_.find(step); known != answers_.end()) return known->second;
  std::optional<SteppedLine> found;
  if (!step.child) {
    found = step_back(step.from, Wanted::any_counterpart);
  } else if (const auto later =
                 diff_of(step.from.commit, *step.child)->counterpart_of(step.from, Wanted::any_counterpart)) {
    found = stepped_to(*later, step.from.count);
  }
  // The files are at hand now, and may not be when the story is told.
  if (found && reader_.can_read(found->blob)) {
    found->is_unchanged = found->way == SteppedLine::Way::direct && !found->is_reworded &&
                          found->pieces == 0 && are_the_same(step.from, *found);
    const std::shared_ptr<const FileLines> lines = reader_.read(found->blob);
    if (lines->is_at_hand(found->line)) found->start = lines->start(found->line);
  }
  return answers_[step] = found;
}

std::vector<SteppedLine> LineSteps::listed(const std::optional<SteppedLine>& place) {
  if (!place) return {};
  if (place->start) reader_.read(place->blob)->add_window(place->line, *place->start, {});
  return {*place};
}

Passage LineSteps::passage_of(const LinePlace& place) {
  const std::shared_ptr<const FileLines> lines = reader_.read(place.blob);
  const Offset begin = lines->start(place.line);
  const std::uint32_t last = place.end() - 1;
  return {place.line, begin, lines->start(last) + static_cast<Offset>(lines->line(last).size()) + 1};
}

}  // namespace stoa::git
