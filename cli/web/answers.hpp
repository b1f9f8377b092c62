#pragma once

#include <httplib.h>

#include "cli/web/jobs.hpp"

namespace stoa::web {

/// Those that every response has.
void add_strict_headers(httplib::Response& response);

/// For a request that the gate has let in. The other two must outlive the response.
void answer(const httplib::Request& request, httplib::Response& response, const Served& served,
            Children& children);

}  // namespace stoa::web
