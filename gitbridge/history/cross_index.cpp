#include "gitbridge/history/cross_index.hpp"

#include <algorithm>
#include <numeric>

#include <stoa/error.hpp>

#include "base/ids.hpp"

namespace stoa::git {
namespace {

// An edit's first number holds the rise of the path, above these two flags.
constexpr std::uint64_t has_before = 1;
constexpr std::uint64_t has_after = 2;

/// Writes an edit as its distance from `last`, and leaves the path and the blob that it wrote last there.
void write_edit(const FileEdit& edit, FileEdit& last, ByteWriter& out) {
  out.number(std::uint64_t{raw(edit.path) - raw(last.path)} << 2 | (edit.before != no_blob ? has_before : 0) |
             (edit.after != no_blob ? has_after : 0));
  last.path = edit.path;
  for (const BlobId blob : {edit.before, edit.after}) {
    if (blob == no_blob) continue;
    out.signed_number(static_cast<std::int32_t>(raw(blob) - raw(last.after)));
    last.after = blob;
  }
}

}  // namespace

std::uint32_t offset_of(const ByteWriter& out) {
  if (out.size() > UINT32_MAX)
    throw Error(ErrorCode::limit, "the history needs more than 4 GiB in one table");
  return static_cast<std::uint32_t>(out.size());
}

CrossIndexDraft::CrossIndexDraft(std::span<const Transition> transitions, CommitId first,
                                 const std::vector<bool>& is_left_out) {
  list_edits(transitions, first, is_left_out);
  list_blobs(transitions);
}

void CrossIndexDraft::write(CheckedFileWriter& file) const {
  file.add(edit_starts_);
  file.add(edits_.bytes());
  file.add(blob_lists_);
  file.add(blobs_.bytes());
}

void CrossIndexDraft::list_edits(std::span<const Transition> transitions, CommitId first,
                                 const std::vector<bool>& is_left_out) {
  // A counting sort groups the transitions by commit. Each element starts as where its commit's transitions
  // begin, and has moved to their end once all are placed.
  std::vector<std::size_t> ends(is_left_out.size() + 1);
  for (const Transition& transition : transitions) {
    const std::uint32_t index = raw(transition.commit) - raw(first);
    if (!is_left_out[index]) ++ends[index + 1];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  // A transition is half of an edit: it knows the blob before or the blob after.
  std::vector<FileEdit> halves(ends.back());
  for (const Transition& transition : transitions) {
    const std::uint32_t index = raw(transition.commit) - raw(first);
    if (is_left_out[index]) continue;
    halves[ends[index]] = {transition.path, transition.arrives ? no_blob : transition.blob,
                           transition.arrives ? transition.blob : no_blob};
    ++ends[index];
  }
  for (std::size_t index = 0, next = 0; index < is_left_out.size(); ++index) {
    std::ranges::sort(std::span(halves).subspan(next, ends[index] - next), {}, &FileEdit::path);
    for (FileEdit last{.after = BlobId{}}; next < ends[index];) {
      FileEdit edit{halves[next].path};
      // The halves of one path are joined. As no_blob is the highest id, the minimum is the blob that is set.
      for (; next < ends[index] && halves[next].path == edit.path; ++next) {
        edit.before = std::min(edit.before, halves[next].before);
        edit.after = std::min(edit.after, halves[next].after);
      }
      write_edit(edit, last, edits_);
    }
    edit_starts_.push_back(offset_of(edits_));
  }
}

void CrossIndexDraft::list_blobs(std::span<const Transition> transitions) {
  // Each word holds a path above a blob, so that the words sort by path. The transitions come sorted by blob
  // and path, so those of one pair are neighbours.
  std::vector<std::uint64_t> pairs;
  for (const Transition& transition : transitions) {
    const std::uint64_t pair = std::uint64_t{raw(transition.path)} << 32 | raw(transition.blob);
    if (pairs.empty() || pairs.back() != pair) pairs.push_back(pair);
  }
  std::ranges::sort(pairs);
  std::uint32_t last = 0;
  for (const std::uint64_t pair : pairs) {
    const PathId path{static_cast<std::uint32_t>(pair >> 32)};
    if (blob_lists_.empty() || blob_lists_.back().path != path) {
      blob_lists_.push_back({path, offset_of(blobs_)});
      last = 0;
    }
    blobs_.number(static_cast<std::uint32_t>(pair) - last);
    last = static_cast<std::uint32_t>(pair);
  }
  blob_lists_.push_back({PathId{UINT32_MAX}, offset_of(blobs_)});
}

CrossIndex::CrossIndex(SectionReader& sections)
    : edit_starts_(sections.next()),
      edits_(sections.next()),
      blob_lists_(sections.next()),
      blobs_(sections.next()) {}

std::vector<FileEdit> CrossIndex::edits_in(std::uint32_t index) const {
  ByteReader in(edits_.bytes(edit_starts_[index], edit_starts_[index + 1] - edit_starts_[index]));
  std::vector<FileEdit> edits;
  std::uint32_t path = 0;
  std::uint32_t blob = 0;
  const auto next_blob = [&] {
    blob += static_cast<std::uint32_t>(in.signed_number());
    return BlobId{blob};
  };
  while (!in.at_end()) {
    const std::uint64_t head = in.number();
    path += static_cast<std::uint32_t>(head >> 2);
    FileEdit& edit = edits.emplace_back(FileEdit{PathId{path}});
    if ((head & has_before) != 0) edit.before = next_blob();
    if ((head & has_after) != 0) edit.after = next_blob();
  }
  return edits;
}

void CrossIndex::blobs_at(PathId path, std::vector<BlobId>& blobs) const {
  const std::uint32_t index = blob_lists_.lower_bound(path, &CrossIndexDraft::BlobList::path);
  const CrossIndexDraft::BlobList list = blob_lists_[index];
  if (list.path != path) return;
  std::uint32_t blob = 0;
  for (ByteReader in(blobs_.bytes(list.start, blob_lists_[index + 1].start - list.start)); !in.at_end();) {
    blob += in.number32();
    blobs.push_back(BlobId{blob});
  }
}

}  // namespace stoa::git
