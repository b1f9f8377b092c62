#include "gitbridge/lineage/file_kin.hpp"

#include <algorithm>
#include <set>

#include <stoa/lineage.hpp>

#include "base/sorting.hpp"
#include "base/strings.hpp"

namespace stoa::git {
namespace {

/// Two files may be a rename from the least kinship, if each is the other's closest. From the sure one, no
/// others are looked at. An alignment counts bytes and not lines, and must share more to be believed.
constexpr float least_kinship = 0.25F;
constexpr float sure_kinship = 0.6F;
constexpr float evident_kinship = 0.8F;
constexpr float kinship_of_unequal_files = 0.99F;
/// A file is compared with at most this many for their names.
constexpr std::ptrdiff_t most_named = 20;
/// And this many of its lines are looked up, each of at least this length.
constexpr std::uint32_t asked_lines = 6;
constexpr std::size_t shortest_asked_line = 8;

bool ends_before(std::string_view one, std::string_view other) {
  return std::lexicographical_compare(one.rbegin(), one.rend(), other.rbegin(), other.rend());
}

/// Returns the longest line of each of a few equal parts of a file.
std::vector<std::string_view> telling_lines_of(const FileLines& file) {
  std::vector<std::string_view> lines(asked_lines);
  for (std::uint32_t number = 0; number < file.size(); ++number) {
    std::string_view& longest = lines[std::uint64_t{number} * asked_lines / file.size()];
    const std::string_view line = without_margins(file.line(number));
    if (line.size() > longest.size() && !file.is_trivial(number)) longest = line;
  }
  std::erase_if(lines, [](std::string_view line) { return line.size() < shortest_asked_line; });
  return lines;
}

}  // namespace

void FileKin::sort_by_ending(std::vector<FileEdit>& files) const {
  const History& history = files_.scoped().snapshot().history;
  std::ranges::sort(files, ends_before, [&](const FileEdit& file) { return history.name_of(file.path); });
}

void FileKin::list_lone_files() {
  if (std::exchange(has_listed_, true) || files_.listed() == nullptr) return;
  for (const Side side : {old_side, new_side}) {
    std::ranges::copy_if(*files_.listed(), std::back_inserter(lone_files_[side]),
                         [&](const FileEdit& edit) { return blob_on(edit, opposite(side)) == no_blob; });
  }
  // Most commits that add files delete none, and the first of a history can add very many.
  if (lone_files_[old_side].empty() || lone_files_[new_side].empty()) lone_files_ = {};
  for (const Side side : {old_side, new_side}) {
    sort_by_ending(lone_files_[side]);
    for (const FileEdit& file : lone_files_[side]) by_blob_[side][blob_on(file, side)].push_back(file);
  }
  for (const Side side : {old_side, new_side})
    std::erase_if(lone_files_[side], [&](const FileEdit& file) {
      return by_blob_[opposite(side)].contains(blob_on(file, side));
    });
}

const FileKin::ByEnding& FileKin::lone_files_with(Side side, BlobId blob) {
  list_lone_files();
  const auto [known, is_new] = by_blob_[side].try_emplace(blob);
  if (!is_new || files_.listed() != nullptr) return known->second;
  for (const PathId path : paths_of(blob, files_.commit(side), files_.scoped().snapshot())) {
    const FileEdit edit = files_.edit_at(path);
    if (blob_on(edit, opposite(side)) == no_blob) known->second.push_back(edit);
  }
  sort_by_ending(known->second);
  return known->second;
}

// The likest come first: by the words of the file's name, and then by its folders.
std::vector<FileEdit> FileKin::likest_by_name(const ByEnding& files, PathId path) const {
  if (files.size() < 2) return files;
  const History& history = files_.scoped().snapshot().history;
  const std::string_view own = history.name_of(path);
  const auto name_in = [](std::string_view whole) { return whole.substr(whole.rfind('/') + 1); };
  const Tokens name(name_in(own));
  const auto nearest = std::ranges::lower_bound(
      files, own, ends_before, [&](const FileEdit& file) { return history.name_of(file.path); });
  const std::ptrdiff_t count = std::min(std::ssize(files), most_named);
  const std::ptrdiff_t first =
      std::clamp<std::ptrdiff_t>(nearest - files.begin() - count / 2, 0, std::ssize(files) - count);
  std::vector<std::pair<float, FileEdit>> ranked;
  for (const FileEdit& file : std::span(files).subspan(first, count)) {
    const std::string_view other = history.name_of(file.path);
    const auto shared = static_cast<float>(common_prefix(own, other) + common_suffix(own, other));
    ranked.emplace_back(share_in_common(name, Tokens(name_in(other))) + shared / 1000, file);
  }
  std::ranges::stable_sort(ranked, std::greater<>(), [](const auto& one) { return one.first; });
  std::vector<FileEdit> likest;
  likest.reserve(ranked.size());
  for (const auto& [likeness, file] : ranked) likest.push_back(file);
  return likest;
}

std::optional<FileKin::Kin> FileKin::aligned_kin(const FileEdit& edit, Side side) {
  const Snapshot& snapshot = files_.scoped().snapshot();
  const BlobId own = blob_on(edit, side);
  std::vector<VersionId> relatives;
  if (side == old_side) {
    relatives = children_of(snapshot.segments, snapshot.state.blob(own).version());
  } else {
    for (const LineRun& run : stored_runs(snapshot.segments, snapshot.state.blob(own).version()))
      relatives.push_back(run.parent);
  }
  sort_distinct(relatives);
  ByEnding files;
  std::map<PathId, float> kinships;
  for (const VersionId relative : relatives) {
    const BlobId blob{snapshot.segments.label_of(relative)};
    const ByEnding& holders = lone_files_with(opposite(side), blob);
    if (holders.empty()) continue;
    float common = 0;
    const CommonParts parts(snapshot, side == old_side ? own : blob, side == old_side ? blob : own);
    for (const CommonParts::Part& part : parts.all()) common += static_cast<float>(part.length);
    const float kinship =
        2 * common / static_cast<float>(snapshot.state.blob(own).size() + snapshot.state.blob(blob).size());
    if (kinship < evident_kinship) continue;
    files.push_back(likest_by_name(holders, edit.path).front());
    kinships[files.back().path] = std::min(kinship, kinship_of_unequal_files);
  }
  if (files.empty()) return std::nullopt;
  sort_by_ending(files);
  const FileEdit best = likest_by_name(files, edit.path).front();
  return Kin{best, kinships[best.path]};
}

std::optional<FileKin::Kin> FileKin::evident_kin(const FileEdit& edit, Side side) {
  if (const auto known = evident_.find(edit.path); known != evident_.end()) return known->second;
  std::optional<Kin>& kin = evident_[edit.path];
  if (const ByEnding& equals = lone_files_with(opposite(side), blob_on(edit, side)); !equals.empty()) {
    kin = Kin{likest_by_name(equals, edit.path).front(), 1};
  } else if (files_.reader().can_read(blob_on(edit, side))) {
    kin = aligned_kin(edit, side);
  }
  return kin;
}

std::optional<FileKin::Kin> FileKin::compared_kin(const FileEdit& edit, Side side) {
  const Side other = opposite(side);
  FileReader& reader = files_.reader();
  const bool names_all = files_.listed() != nullptr && std::ssize(lone_files_[other]) <= most_named;
  if (!reader.can_read(blob_on(edit, side)) || (names_all && lone_files_[other].empty())) return std::nullopt;
  const std::shared_ptr<const FileLines> own = reader.read(blob_on(edit, side));
  Kin best{.kinship = least_kinship};
  std::set<PathId> tried;
  const auto is_sure_after = [&](const FileEdit& file) {
    if (!tried.insert(file.path).second || !reader.can_read(blob_on(file, other))) return false;
    const float kinship =
        std::min(own->kinship_with(*reader.read(blob_on(file, other))), kinship_of_unequal_files);
    if (kinship > best.kinship) best = {file, kinship};
    return best.kinship >= sure_kinship;
  };
  if (std::ranges::any_of(likest_by_name(lone_files_[other], edit.path), is_sure_after)) return best;
  for (const std::string_view line : names_all ? std::vector<std::string_view>() : telling_lines_of(*own)) {
    ByEnding holders;
    for (const PathId path : files_.paths_with(other, line).value_or(std::vector<PathId>())) {
      const FileEdit file = files_.edit_at(path);
      if (blob_on(file, other) != no_blob && blob_on(file, side) == no_blob) holders.push_back(file);
    }
    sort_by_ending(holders);
    if (std::ranges::any_of(likest_by_name(holders, edit.path), is_sure_after)) break;
  }
  return best.kinship > least_kinship ? std::optional(best) : std::nullopt;
}

std::optional<FileKin::Kin> FileKin::closest_kin(const FileEdit& edit, Side side) {
  if (const std::optional<Kin> evident = evident_kin(edit, side)) return evident;
  if (const auto known = compared_.find(edit.path); known != compared_.end()) return known->second;
  return compared_[edit.path] = compared_kin(edit, side);
}

std::optional<FileKin::Kin> FileKin::renamed(const FileEdit& edit, Side side) {
  const std::optional<Kin> kin = closest_kin(edit, side);
  if (!kin || (side == new_side && kin->kinship >= sure_kinship)) return kin;
  const std::optional<Kin> back = closest_kin(kin->file, opposite(side));
  return back && back->file.path == edit.path ? kin : std::nullopt;
}

const FilePair& FileKin::pair_of(const FileEdit& edit, Side side) {
  const std::optional<Kin> kin =
      blob_on(edit, opposite(side)) == no_blob ? renamed(edit, side) : std::nullopt;
  if (!kin) return files_.compare(edit, edit);
  return side == old_side ? files_.compare(edit, kin->file) : files_.compare(kin->file, edit);
}

}  // namespace stoa::git
