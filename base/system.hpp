// What differs between Linux, macOS and the BSDs.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "base/disk.hpp"

namespace stoa::system {

/// Two ends that no program inherits. Unlike with a pipe, sending to one that is closed raises no SIGPIPE.
/// Throws std::system_error.
std::array<disk::Descriptor, 2> socket_pair();

/// Sends the start of `bytes` to such a socket, and drops that. Returns false once the other end is closed.
enum class Wait : bool { no, yes };
bool send_some(int socket, std::string_view& bytes, Wait wait = Wait::yes);

/// Appends what there is to read, waiting for at least a byte or a signal. Returns false at the end.
bool read_some(int from, std::string& into);

}  // namespace stoa::system
