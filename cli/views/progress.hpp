#pragma once

#include <chrono>
#include <optional>

#include "cli/options/options.hpp"
#include "cli/output/output.hpp"
#include "gitbridge/history/status.hpp"

namespace stoa::cli {

/// Shows an update as the options ask: as a bar on standard error, as records, or not at all.
class ProgressReport final : public git::Progress {
 public:
  /// The output must outlive it.
  ProgressReport(const ProgressOptions& options, Output& output);
  ProgressReport(const ProgressReport&) = delete;
  ProgressReport& operator=(const ProgressReport&) = delete;
  ~ProgressReport() override { erase(); }

  void advance(Phase phase, std::uint64_t done, std::uint64_t total) override;
  /// Reports the progress among many repositories. `name` is that of the first that is not done.
  void advance_repositories(std::uint64_t done, std::uint64_t total, std::string_view name);
  bool is_shown() const { return form_ != Form::none; }
  void notice(std::string_view message) override;
  /// Takes the bar off the screen.
  void erase();

 private:
  enum class Form { none, bar, records };

  void draw(std::string line, std::uint64_t done, std::uint64_t total, std::string_view note = {});

  Output* output_;
  Form form_ = Form::none;
  bool every_phase_ = false;
  std::optional<Phase> phase_;
  std::chrono::steady_clock::time_point next_report_;
  std::size_t drawn_width_ = 0;
};

}  // namespace stoa::cli
