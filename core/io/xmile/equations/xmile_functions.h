#pragma once

#include "core/io/exchange/helpers.h"

namespace diceflow {

/// A call of a built-in function of XMILE, Stella or Vensim, in Diceflow's terms; unset if there is
/// none of that name and count of arguments. The arguments are translated already.
std::optional<Syntax> fromXmileFunction(Syntax call, Helpers* helpers);

enum class XmileSupport { Standard, Stella, None };

/// Respells a call of a lowered model. One that XMILE lacks goes into the namespace `diceflow`.
XmileSupport toXmileFunction(Syntax& call);

/// Takes the seed off a call of a random function, if it has one.
std::optional<Syntax> takeXmileSeed(Syntax& call);

} // namespace diceflow
