#include "engine/segment/record.hpp"

#include <cassert>

namespace stoa {

void Record::write(const Layout& layout, std::span<const VersionId> children, const Context& context,
                   ByteWriter& out) {
  std::vector<RunRows::Row> runs;
  runs.reserve(layout.runs.size());
  for (const StoredRun& run : layout.runs) {
    assert(run.shared <= run.length && run.parent < context.id);
    runs.push_back({run.offset, run.length, pack_difference(run.parent_offset, run.offset),
                    raw(context.id) - 1 - raw(run.parent),
                    (run.starts_line ? starts_line_flag : 0) | (run.ends_text ? ends_text_flag : 0),
                    pack_difference(run.shared, safely_shared(run, context.depth_limit)),
                    pack_difference(static_cast<std::uint32_t>(run.line_shift), 0)});
  }
  const std::uint32_t line_base = layout.hunks.empty() ? 0 : layout.hunks.front().line_base;
  std::vector<HunkRows::Row> hunks;
  hunks.reserve(layout.hunks.size());
  for (const Hunk& hunk : layout.hunks)
    hunks.push_back({hunk.offset, hunk.stored + hunk.length - context.stored,
                     pack_difference(hunk.line_base, line_base)});

  const RunRows::Shape run_shape = RunRows::shape_of(runs);
  const HunkRows::Shape hunk_shape = HunkRows::shape_of(hunks);
  out.word(Header{layout.size, static_cast<std::uint32_t>(runs.size()),
                  static_cast<std::uint32_t>(hunks.size()), line_base, run_shape, hunk_shape});
  RunRows::write(runs, run_shape, out);
  HunkRows::write(hunks, hunk_shape, out);
  out.number(layout.chain);
  VersionId last = context.id;
  for (const VersionId child : children) {
    out.number(raw(child) - raw(last));
    last = child;
  }
}

void Record::children(VersionId end, std::vector<VersionId>& children) const {
  ByteReader in = rest_;
  in.number();  // This is the chain.
  for (std::uint32_t child = raw(context_.id); !in.at_end();) {
    child += in.number_up_to(raw(end) - child - 1);
    if (child == raw(context_.id)) throw_damaged("a version is its own child");
    children.push_back(VersionId{child});
  }
}

std::vector<StoredRun> Record::all_runs() const {
  std::vector<StoredRun> all(runs());
  for (std::uint32_t number = 0; number < runs(); ++number) {
    all[number] = run(number);
    if (number > 0 && all[number].offset < all[number - 1].end()) throw_damaged("two runs overlap");
  }
  return all;
}

Layout Record::layout() const {
  Layout layout{size(), chain(), all_runs(), std::vector<Hunk>(hunks())};
  for (std::uint32_t number = 0; number < hunks(); ++number) layout.hunks[number] = hunk(number);
  return layout;
}

}  // namespace stoa
