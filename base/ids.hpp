#pragma once

#include <type_traits>

namespace stoa {

/// Returns the number behind an id.
template <class Id>
requires std::is_enum_v<Id>
constexpr std::underlying_type_t<Id> raw(Id id) { return static_cast<std::underlying_type_t<Id>>(id); }

template <class Id>
requires std::is_enum_v<Id>
constexpr Id successor(Id id) { return Id{raw(id) + 1}; }

}  // namespace stoa
