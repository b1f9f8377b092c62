#include "cli/web/tokens.hpp"

#include <sys/random.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "base/hex.hpp"

namespace stoa::web {
namespace {

/// This is time enough for a browser to start.
constexpr std::chrono::minutes time_to_open{2};

}  // namespace

bool is_secret(const std::string& guess, const std::string& secret) {
  unsigned differences = guess.size() != secret.size() ? 1 : 0;
  for (std::size_t at = 0; at < secret.size() && at < guess.size(); ++at)
    differences |= static_cast<unsigned char>(guess[at] ^ secret[at]);
  return differences == 0;
}

std::string random_word() {
  std::array<unsigned char, 16> bytes{};
  if (::getentropy(bytes.data(), bytes.size()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a token");
  std::string word;
  for (const unsigned char byte : bytes) word += to_hex(byte, 2);
  return word;
}

bool OneTimeToken::redeem(const std::string& guess, Clock::time_point now) {
  if (!is_secret(guess, text_) || now >= made_ + time_to_open) return false;
  return !is_used_.exchange(true);
}

}  // namespace stoa::web
