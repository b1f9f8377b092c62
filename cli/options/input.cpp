#include "cli/options/input.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include <stoa/error.hpp>

namespace stoa::cli {
namespace {

/// This is far above any text that can be searched for. It stops an endless input from filling memory.
constexpr std::size_t largest_input = std::size_t{64} << 20;

struct CloseFile {
  void operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
  }
};

}  // namespace

std::string read_input(const std::string& name) {
  const std::string label = name == "-" ? "standard input" : '\'' + name + '\'';
  const std::unique_ptr<std::FILE, CloseFile> file(name == "-" ? stdin : std::fopen(name.c_str(), "rb"));
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > largest_input)
      throw Error(ErrorCode::limit, label + " holds more than the limit of 64 MiB");
  }
  if (!file || std::ferror(file.get()) != 0) {
    const char* reason = std::strerror(errno);
    throw Error(ErrorCode::io, "cannot read " + label + ": " + reason);
  }
  return bytes;
}

}  // namespace stoa::cli
