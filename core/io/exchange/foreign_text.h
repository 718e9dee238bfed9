#pragma once

#include "core/model/diagram.h"

namespace diceflow {

/// A note that may be HTML, as plain text.
std::string plainNote(std::string_view text);

/// `#rgb`, `#rrggbb` or a common CSS name. Black is unset, so that it follows the palette.
std::optional<Colour> colourFromCss(std::string_view text);
/// The CSS name if it has a common one, or else `#rrggbb`.
std::string cssOfColour(std::optional<Colour> colour);

/// The trimmed parts between the separators, without the empty ones.
std::vector<std::string_view> splitAt(std::string_view text, std::string_view separators);

} // namespace diceflow
