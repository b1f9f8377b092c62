#include "gitbridge/history/chunk.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

#include "base/ids.hpp"
#include "base/utf8.hpp"

namespace stoa::git {
namespace {

// A stored transition starts with one number. From its lowest bit up, that holds two flags, the kind, and how
// far the commit's id rises.
constexpr std::uint64_t arrives_flag = 1;
constexpr std::uint64_t new_path_flag = 2;
constexpr std::uint32_t transition_flag_bits = 2;
constexpr std::uint32_t transition_kind_bits = 2;

/// An author, an address or a subject is cut to this many bytes.
constexpr std::size_t longest_detail = 4096;

/// Returns at most `longest_detail` bytes of the text, and never cuts a UTF-8 character in two.
std::string_view shortened(std::string_view text) {
  std::size_t size = std::min(text.size(), longest_detail);
  while (size < text.size() && size > 0 && utf8::is_continuation(text[size])) --size;
  return text.substr(0, size);
}

}  // namespace

void ChunkDraft::add_details(const CommitDetails& commit) {
  ByteWriter out;
  out.text(shortened(commit.author));
  out.text(shortened(commit.email));
  out.signed_number(commit.zone_minutes);
  out.signed_number(commit.time);
  out.text(shortened(commit.subject));
  if (commit.pull != 0) out.number(commit.pull);
  details.append(out.bytes());
  detail_starts.push_back(details.size());
  authors.add(shortened(commit.author), shortened(commit.email));
}

void ChunkDraft::append(const HistoryChunk& chunk) {
  const auto copy = [](const NameTable& from, NameList& to) {
    for (std::uint32_t number = from.first(); number < from.end(); ++number) to.add(from.name(number));
  };
  copy(chunk.commits(), commits);
  copy(chunk.blobs(), blobs);
  copy(chunk.paths(), paths);
  // The details are read in order, and those of one commit can run over into the next block.
  BlockCache cache(/*capacity=*/2);
  for (std::uint32_t commit = chunk.commits().first(); commit < chunk.commits().end(); ++commit) {
    add_details(chunk.details_of(CommitId{commit}, cache));
    // A chunk does not say which commits are merges. But one without edits needs no list either way.
    is_merge.push_back(!chunk.cross_index().has_edits(commit - chunk.commits().first()));
  }
  chunk.all_transitions(transitions);
}

std::string ChunkDraft::finish() && {
  if (!std::ranges::is_sorted(transitions)) std::ranges::sort(transitions);
  std::vector<HistoryChunk::TransitionList> lists;
  ByteWriter out;
  Transition last;
  for (const Transition& transition : transitions) {
    // Each blob gets a list, in which a transition is stored as its distance from the one before.
    if (lists.empty() || lists.back().blob != transition.blob) {
      lists.push_back({transition.blob, offset_of(out)});
      last = {transition.blob, PathId{}, CommitId{commits.first()}};
    }
    const bool new_path = transition.path != last.path;
    // Commits rise only within one path, so they count from the start again at the next.
    if (new_path) last.commit = CommitId{commits.first()};
    const std::uint64_t rise = raw(transition.commit) - raw(last.commit);
    out.number((rise << transition_kind_bits | raw(transition.kind)) << transition_flag_bits |
               (new_path ? new_path_flag : 0) | (transition.arrives ? arrives_flag : 0));
    if (new_path) out.number(raw(transition.path) - raw(last.path));
    last = transition;
  }
  lists.push_back({BlobId{UINT32_MAX}, offset_of(out)});
  const CrossIndexDraft cross_index(transitions, CommitId{commits.first()}, is_merge);
  // The transitions and the names are freed as soon as they are written, as a first index has millions.
  transitions = std::vector<Transition>();

  CheckedFileWriter file;
  for (NameList* names : {&commits, &blobs, &paths}) {
    const NameList taken = std::exchange(*names, NameList());
    taken.write(file);
  }
  std::move(details).write(file);
  file.add(detail_starts);
  file.add(lists);
  file.add(out.bytes());
  file.add(std::vector{transition_kind_bits});
  cross_index.write(file);
  authors.write(file);
  return std::move(file).finish();
}

HistoryChunk::HistoryChunk(std::unique_ptr<const CheckedFile> file) : file_(std::move(file)) {
  SectionReader sections(*file_);
  commits_ = NameTable(sections);
  blobs_ = NameTable(sections);
  paths_ = NameTable(sections);
  details_ = BlockText(sections);
  detail_starts_ = Column<std::uint32_t>(sections.next());
  transition_lists_ = Column<TransitionList>(sections.next());
  transitions_ = sections.next();
  // A chunk of format 1 ends here.
  if (sections.at_end()) return;
  kind_bits_ = Column<std::uint32_t>(sections.next())[0];
  if (kind_bits_ > transition_kind_bits) throw_damaged("its changes are of an unknown kind");
  cross_index_.emplace(sections);
  // A chunk of format 2 ends here.
  if (!sections.at_end()) authors_.emplace(sections);
}

const CrossIndex& HistoryChunk::cross_index() const {
  const std::lock_guard lock(mutex_);
  if (cross_index_) return *cross_index_;
  std::vector<Transition> transitions;
  all_transitions(transitions);
  CheckedFileWriter file;
  const std::vector<bool> none_left_out(commits_.end() - commits_.first());
  CrossIndexDraft(transitions, CommitId{commits_.first()}, none_left_out).write(file);
  made_cross_index_ = std::make_unique<const CheckedFile>(std::move(file).finish());
  SectionReader sections(*made_cross_index_);
  return cross_index_.emplace(sections);
}

CommitDetails HistoryChunk::details_of(CommitId commit, BlockCache& cache) const {
  const std::uint64_t index = raw(commit) - commits_.first();
  const std::string bytes = cache.read(details_, detail_starts_[index], detail_starts_[index + 1]);
  ByteReader in(bytes);
  CommitDetails details;
  details.author = in.text();
  details.email = in.text();
  details.zone_minutes = static_cast<std::int32_t>(in.signed_number());
  details.time = in.signed_number();
  details.subject = in.text();
  if (!in.at_end()) details.pull = in.number32();
  return details;
}

AuthorList HistoryChunk::authors() const {
  if (authors_) return *authors_;
  AuthorListDraft draft;
  BlockCache cache(/*capacity=*/2);
  for (std::uint32_t commit = commits_.first(); commit < commits_.end(); ++commit) {
    const CommitDetails details = details_of(CommitId{commit}, cache);
    draft.add(details.author, details.email);
  }
  return AuthorList(draft);
}

void HistoryChunk::read_list(std::uint32_t index, std::vector<Transition>& transitions) const {
  const TransitionList list = transition_lists_[index];
  ByteReader in(transitions_.bytes(list.start, transition_lists_[index + 1].start - list.start));
  std::uint64_t path = 0;
  std::uint64_t commit = commits_.first();
  while (!in.at_end()) {
    const std::uint64_t head = in.number();
    if ((head & new_path_flag) != 0) {
      path += in.number32();
      commit = commits_.first();
    }
    commit += head >> transition_flag_bits >> kind_bits_;
    if (commit >= commits_.end() || path >= paths_.end() || raw(list.blob) >= blobs_.end()) {
      throw_damaged("a change names what the index lacks");
    }
    transitions.push_back(
        {list.blob, PathId{static_cast<std::uint32_t>(path)}, CommitId{static_cast<std::uint32_t>(commit)},
         (head & arrives_flag) != 0,
         static_cast<Transition::Kind>(head >> transition_flag_bits & ((1U << kind_bits_) - 1))});
  }
}

void HistoryChunk::transitions_of(BlobId blob, std::vector<Transition>& transitions) const {
  if (raw(blob) >= blobs_.end()) return;
  // As a rule each of the chunk's own blobs has a list, and those lists come last. So counting back from the
  // end finds the list without a search. Where that guess is wrong, a binary search follows.
  std::uint32_t index = transition_lists_.size() - 1 - (blobs_.end() - raw(blob));
  if (raw(blob) < blobs_.first() || index >= transition_lists_.size() ||
      transition_lists_[index].blob != blob)
    index = transition_lists_.lower_bound(blob, &TransitionList::blob);
  if (transition_lists_[index].blob == blob) read_list(index, transitions);
}

void HistoryChunk::all_transitions(std::vector<Transition>& transitions) const {
  for (std::uint32_t index = 0; index + 1 < transition_lists_.size(); ++index) read_list(index, transitions);
}

}  // namespace stoa::git
