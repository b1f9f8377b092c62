#pragma once

#include <httplib.h>

#include "cli/web/jobs.hpp"

namespace stoa::web {

/// Adds the headers that every response has. They keep a browser from running, caching or sharing it.
void add_strict_headers(httplib::Response& response);

/// Answers a request that the gate has let in. `served` and `children` must outlive the response.
void answer(const httplib::Request& request, httplib::Response& response, const Served& served,
            Children& children);

}  // namespace stoa::web
