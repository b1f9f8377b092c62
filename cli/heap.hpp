#pragma once

namespace stoa::cli {

/// Asks for the heap in large pages. A search touches a few megabytes once, and faulting them in page by
/// page can take as long as the search itself. Where this is not supported it does nothing.
void prepare_heap();

}  // namespace stoa::cli
