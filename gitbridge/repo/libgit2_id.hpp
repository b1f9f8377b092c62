#pragma once

#include "gitbridge/repo/object_id.hpp"

namespace stoa::git {

/// Returns a SHA-1 id as libgit2's git_oid. Where that has a `type`, 0 means none, and 1 is GIT_OID_SHA1.
template <class Oid>
Oid as_libgit2_id(const ObjectId& id) {
  Oid name{};
  id.bytes().copy(reinterpret_cast<char*>(name.id), sizeof name.id);
  if constexpr (requires { name.type; }) name.type = static_cast<decltype(name.type)>(1);
  return name;
}

}  // namespace stoa::git
