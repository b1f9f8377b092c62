#include "engine/segment/old_records.hpp"

namespace stoa {
namespace {

// These flags are the low bits of a run's first number.
constexpr std::uint64_t starts_line_flag = 1;
constexpr std::uint64_t ends_text_flag = 2;
constexpr std::uint64_t new_parent_flag = 4;
constexpr std::uint64_t trimmed_flag = 8;
constexpr int flag_bits = 4;

/// Differences are taken modulo 2^32, so that no stored number can overflow a sum.
std::uint32_t read_difference(std::uint32_t base, ByteReader& in) {
  return base + static_cast<std::uint32_t>(in.signed_number());
}

std::vector<VersionId> read_children(VersionId id, ByteReader& in) {
  std::vector<VersionId> children(in.count());
  std::uint32_t last = raw(id);
  for (VersionId& child : children) {
    last += in.number32();
    child = VersionId{last};
  }
  return children;
}

StoredRun read_run(const StoredRun& last, const Record::Context& context, Offset size, ByteReader& in) {
  const std::uint32_t id = raw(context.id);
  const std::uint64_t head = in.number();
  if (head >> flag_bits > size - last.end()) throw_damaged("a run lies outside its version");
  StoredRun run;
  run.offset = last.end() + static_cast<Offset>(head >> flag_bits);
  run.starts_line = (head & starts_line_flag) != 0;
  run.ends_text = (head & ends_text_flag) != 0;
  run.parent = (head & new_parent_flag) != 0 ? VersionId{id - in.number_up_to(id)} : last.parent;
  run.length = in.number_up_to(size - run.offset);
  run.shared = (head & trimmed_flag) != 0 ? run.length - in.number_up_to(run.length)
                                          : safely_shared(run, context.depth_limit);
  run.parent_offset = read_difference(last.parent_offset + last.length, in);
  run.line_shift =
      static_cast<std::int32_t>(read_difference(static_cast<std::uint32_t>(last.line_shift), in));
  if (run.parent >= context.id) throw_damaged("a run has no source");
  return run;
}

Layout read_layout(const Record::Context& context, ByteReader& in) {
  Layout layout;
  layout.size = in.number_up_to(tunables::largest_version);
  layout.chain = in.number32();
  layout.runs.resize(in.count());
  // Each run is stored as its difference from the last, and the first from one in the version before.
  StoredRun last_run;
  last_run.parent = VersionId{raw(context.id) - 1};
  for (StoredRun& run : layout.runs) {
    run = read_run(last_run, context, layout.size, in);
    last_run = run;
  }
  layout.hunks.resize(in.count());
  Hunk last{.stored = context.stored};
  for (Hunk& hunk : layout.hunks) {
    hunk.offset = last.end() + in.number_up_to(layout.size - last.end());
    hunk.length = in.number_up_to(layout.size - hunk.offset);
    hunk.stored = last.stored + last.length;
    hunk.line_base = read_difference(last.line_base, in);
    last = hunk;
  }
  return layout;
}

}  // namespace

Record OldRecords::read(std::string_view old, const Record::Context& context) {
  const std::lock_guard lock(mutex_);
  std::string& bytes = rewritten_[context.id];
  if (bytes.empty()) {
    ByteReader in(old);
    const std::vector<VersionId> children = read_children(context.id, in);
    ByteWriter out;
    Record::write(read_layout(context, in), children, context, out);
    bytes = out.bytes() + std::string(Record::overhang, '\0');
  }
  return {bytes, context};
}

}  // namespace stoa
