#include "gitbridge/repo/files.hpp"

#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdlib>

#include "base/disk.hpp"

namespace stoa::git {

std::optional<std::string> read_small_file(const std::filesystem::path& path, int from) {
  const disk::Descriptor file(::openat(from, path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file) return std::nullopt;
  std::string content;
  std::array<char, 1 << 14> buffer;
  for (;;) {
    const ssize_t size = ::read(file.number(), buffer.data(), buffer.size());
    if (size == 0) return content;
    if (size < 0 && errno != EINTR) return std::nullopt;
    // Only a file that fills the buffer is worth a call to learn its size.
    if (struct stat facts{}; content.size() == buffer.size() && ::fstat(file.number(), &facts) == 0)
      content.reserve(static_cast<std::size_t>(facts.st_size));
    if (size > 0) content.append(buffer.data(), static_cast<std::size_t>(size));
    // A short read that ends a line is taken for the end of the file, which saves a call for each ref.
    if (size > 0 && content.size() < buffer.size() && content.ends_with('\n')) return content;
  }
}

std::optional<std::string> read_regular_file(const std::filesystem::path& path) {
  std::error_code absent;
  return is_regular_file(symlink_status(path, absent)) ? read_small_file(path) : std::nullopt;
}

std::string lower_case(std::string text) {
  for (char& letter : text)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + ('a' - 'A')) : letter;
  return text;
}

std::string unquoted(std::string_view text) {
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') return std::string(text);
  // These escapes stand for the control characters from \a on, in order.
  constexpr std::string_view letters = "abtnvfr";
  std::string plain;
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    if (text[at] != '\\') {
      plain += text[at];
      continue;
    }
    ++at;
    if (const std::size_t letter = letters.find(text[at]); letter != std::string_view::npos) {
      plain += static_cast<char>('\a' + letter);
    } else if (unsigned code = 0;
               at + 3 < text.size() && std::from_chars(&text[at], &text[at + 3], code, 8).ec == std::errc()) {
      plain += static_cast<char>(code);
      at += 2;
    } else {
      plain += text[at];
    }
  }
  return plain;
}

std::optional<std::string> variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? std::nullopt : std::optional<std::string>(value);
}

std::string_view trimmed(std::string_view text) {
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

std::filesystem::path expand_home(const std::string& path) {
  if (!path.starts_with('~')) return path;
  const std::size_t end = std::min(path.find('/'), path.size());
  if (end == 1) return variable("HOME").value_or("") + path.substr(end);
  const passwd* user = ::getpwnam(path.substr(1, end - 1).c_str());
  return user == nullptr ? path : user->pw_dir + path.substr(end);
}

}  // namespace stoa::git
