#pragma once

namespace stoa::cli {

/// Undoes what an unusual parent process may have left: ignored signals, closed standard streams and a low
/// soft limit on open files. Then prepares the heap. Call it first.
void set_up_process();

}  // namespace stoa::cli
