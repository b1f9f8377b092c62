// The secrets that a request must show.
#pragma once

#include <atomic>
#include <chrono>
#include <string>

namespace stoa::web {

/// Returns 128 random bits as hexadecimal digits. Throws std::system_error.
std::string random_word();

/// Returns whether the two are equal. It takes equally long however much of the guess is right.
bool is_secret(const std::string& guess, const std::string& secret);

/// A secret that is accepted once, and only soon after it was made. Any thread may use it.
class OneTimeToken {
 public:
  using Clock = std::chrono::steady_clock;

  const std::string& text() const { return text_; }
  /// Returns whether the guess is accepted at that time, which uses the token up.
  bool redeem(const std::string& guess, Clock::time_point now = Clock::now());

 private:
  std::string text_ = random_word();
  Clock::time_point made_ = Clock::now();
  std::atomic<bool> is_used_ = false;
};

}  // namespace stoa::web
