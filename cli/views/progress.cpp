#include "cli/views/progress.hpp"

#include <unistd.h>

#include <algorithm>

#include "cli/output/escape.hpp"
#include "cli/output/figures.hpp"
#include "cli/output/records.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {
namespace {

using Phase = git::Progress::Phase;

/// An update that is over sooner is not worth a flicker.
constexpr std::chrono::milliseconds first_delay{250};
constexpr std::chrono::milliseconds interval{100};
constexpr std::size_t bar_cells = 24;

struct PhaseNames {
  std::string_view for_programs;
  std::string_view for_people;
};

PhaseNames names_of(Phase phase) {
  switch (phase) {
    case Phase::waiting:
      return {"waiting", "Waiting for another process that is writing the index"};
    case Phase::commits:
      return {"commits", "Reading commits"};
    case Phase::changes:
      return {"changes", "Comparing trees"};
    case Phase::blobs:
      return {"blobs", "Indexing file versions"};
    case Phase::writing:
      break;
  }
  return {"writing", "Writing the index"};
}

}  // namespace

ProgressReport::ProgressReport(const ProgressOptions& options, Output& output)
    : output_(&output),
      every_phase_(options.asked),
      next_report_(std::chrono::steady_clock::now() + first_delay) {
  if (options.asked) {
    form_ = options.json ? Form::records : Form::bar;
  } else if (!options.quiet && isatty(STDERR_FILENO) != 0) {
    form_ = Form::bar;
  }
}

void ProgressReport::advance(Phase phase, std::uint64_t done, std::uint64_t total) {
  if (form_ == Form::none) return;
  // A wait may be reported only once, however long it lasts.
  const bool urgent = phase != phase_ && (every_phase_ || drawn_width_ > 0 || phase == Phase::waiting);
  const auto now = std::chrono::steady_clock::now();
  if (!urgent && now < next_report_) return;
  phase_ = phase;
  next_report_ = now + interval;
  if (form_ == Form::bar) return draw(std::string(names_of(phase).for_people), done, total);
  output_->interject(progress_record(names_of(phase).for_programs, done, total));
}

void ProgressReport::advance_repositories(std::uint64_t done, std::uint64_t total, std::string_view name) {
  const auto now = std::chrono::steady_clock::now();
  if (form_ == Form::none || (now < next_report_ && !every_phase_)) return;
  every_phase_ = false;
  next_report_ = now + interval;
  if (form_ == Form::records) return output_->interject(progress_record("repositories", done, total));
  output_->flush();
  if (!output_->is_paging()) draw("Repositories", done, total, quoted_path(name, /*beyond_ascii=*/true));
}

void ProgressReport::draw(std::string line, std::uint64_t done, std::uint64_t total, std::string_view note) {
  if (total != 0) {
    const std::string bar = padded(std::string(bar_cells * std::min(done, total) / total, '#'), bar_cells);
    line = padded(line, 23) + '[' + bar + "] " + right_aligned(percentage(done, total), 4) + "  " +
           grouped(done) + '/' + grouped(total);
  } else if (done != 0) {
    line += ": " + grouped(done);
  }
  if (!note.empty()) line.append("  ").append(note);
  // Spaces wipe out a longer line before. The last column stays free, so that the terminal does not wrap.
  line.resize(std::min(std::max(line.size(), drawn_width_), terminal_width(STDERR_FILENO) - 1), ' ');
  drawn_width_ = line.size();
  write_to_errors(line + '\r');
}

void ProgressReport::notice(std::string_view message) {
  erase();
  tell(message);
}

void ProgressReport::erase() {
  if (drawn_width_ > 0) write_to_errors(std::string(drawn_width_, ' ') + '\r');
  drawn_width_ = 0;
}

}  // namespace stoa::cli
