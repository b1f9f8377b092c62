#include "engine/segment/layout.hpp"

#include <cassert>

#include "base/ids.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

// These flags are the low bits of a run's first number.
constexpr std::uint64_t starts_line_flag = 1;
constexpr std::uint64_t ends_text_flag = 2;
constexpr std::uint64_t new_parent_flag = 4;
constexpr std::uint64_t trimmed_flag = 8;
constexpr int flag_bits = 4;

/// Differences are taken modulo 2^32, so that no stored number can overflow a sum.
void write_difference(std::uint32_t value, std::uint32_t base, ByteWriter& out) {
  out.signed_number(static_cast<std::int32_t>(value - base));
}

std::uint32_t read_difference(std::uint32_t base, ByteReader& in) {
  return base + static_cast<std::uint32_t>(in.signed_number());
}

void write_run(const StoredRun& run, const StoredRun& last, VersionId id, Offset depth_limit,
               ByteWriter& out) {
  assert(last.end() <= run.offset && run.shared <= run.length && run.parent < id);
  const bool trimmed = run.shared != safely_shared(run, depth_limit);
  out.number(std::uint64_t{run.offset - last.end()} << flag_bits | (run.starts_line ? starts_line_flag : 0) |
             (run.ends_text ? ends_text_flag : 0) | (run.parent != last.parent ? new_parent_flag : 0) |
             (trimmed ? trimmed_flag : 0));
  if (run.parent != last.parent) out.number(raw(id) - raw(run.parent));
  out.number(run.length);
  if (trimmed) out.number(run.length - run.shared);
  write_difference(run.parent_offset, last.parent_offset + last.length, out);
  write_difference(static_cast<std::uint32_t>(run.line_shift), static_cast<std::uint32_t>(last.line_shift),
                   out);
}

/// Most of a search's time goes here. A run is filled where it lies, as a copy would wait for each field.
void read_run(const StoredRun& last, VersionId id, Offset size, Offset depth_limit, ByteReader& in,
              StoredRun& run) {
  const std::uint64_t head = in.number();
  if (head >> flag_bits > size - last.end()) throw_damaged("a run lies outside its version");
  run.offset = last.end() + static_cast<Offset>(head >> flag_bits);
  run.starts_line = (head & starts_line_flag) != 0;
  run.ends_text = (head & ends_text_flag) != 0;
  run.parent = (head & new_parent_flag) != 0 ? VersionId{raw(id) - in.number_up_to(raw(id))} : last.parent;
  run.length = in.number_up_to(size - run.offset);
  run.shared =
      (head & trimmed_flag) != 0 ? run.length - in.number_up_to(run.length) : safely_shared(run, depth_limit);
  run.parent_offset = read_difference(last.parent_offset + last.length, in);
  run.line_shift =
      static_cast<std::int32_t>(read_difference(static_cast<std::uint32_t>(last.line_shift), in));
  if (run.parent >= id || run.parent_offset > tunables::largest_version) throw_damaged("a run has no source");
}

/// Returns the run from which a version's first one is stored as a difference. The likeliest parent is the
/// version before.
StoredRun run_before_first(VersionId id) {
  StoredRun run;
  run.parent = VersionId{raw(id) - 1};
  return run;
}

}  // namespace

std::vector<ByteRange> Layout::owned_ranges() const {
  std::vector<ByteRange> found;
  Offset covered = 0;
  for (const StoredRun& run : runs) {
    if (run.shared == 0) continue;
    // Only a run that starts both texts has no edit before it.
    if (run.offset > 0 || run.parent_offset > 0) found.push_back({covered, run.offset});
    covered = run.offset + run.shared;
  }
  // The end of the text is an edit too, unless a run ends both texts.
  if (covered < size || (size > 0 && !runs.back().ends_text)) found.push_back({covered, size});
  return found;
}

void Layout::write(VersionId id, Offset depth_limit, ByteWriter& out) const {
  out.number(size);
  out.number(chain);
  out.number(runs.size());
  StoredRun last_run = run_before_first(id);
  for (const StoredRun& run : runs) {
    write_run(run, last_run, id, depth_limit, out);
    last_run = run;
  }
  out.number(hunks.size());
  Hunk last;
  for (const Hunk& hunk : hunks) {
    out.number(hunk.offset - last.end());
    out.number(hunk.length);
    write_difference(hunk.line_base, last.line_base, out);
    last = hunk;
  }
}

Layout Layout::read_runs(VersionId id, Offset depth_limit, ByteReader& in, std::vector<StoredRun>& runs) {
  Layout layout;
  layout.size = in.number_up_to(tunables::largest_version);
  layout.chain = in.number32();
  runs.resize(in.count());
  const StoredRun before_first = run_before_first(id);
  const StoredRun* last = &before_first;
  ByteReader local = in;  // It can stay in registers.
  for (StoredRun& run : runs) {
    read_run(*last, id, layout.size, depth_limit, local, run);
    last = &run;
  }
  in = local;
  return layout;
}

Layout Layout::read(VersionId id, Offset depth_limit, std::uint32_t stored, ByteReader& in) {
  std::vector<StoredRun> runs;
  Layout layout = read_runs(id, depth_limit, in, runs);
  layout.runs = std::move(runs);
  layout.hunks.resize(in.count());
  Hunk last{.stored = stored};
  for (Hunk& hunk : layout.hunks) {
    hunk.offset = last.end() + in.number_up_to(layout.size - last.end());
    hunk.length = in.number_up_to(layout.size - hunk.offset);
    hunk.stored = last.stored + last.length;
    hunk.line_base = read_difference(last.line_base, in);
    last = hunk;
  }
  return layout;
}

}  // namespace stoa
