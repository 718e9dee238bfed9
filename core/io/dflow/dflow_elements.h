#pragma once

#include "core/io/json/json_codec.h"
#include "core/model/model.h"

namespace diceflow {

/// One entry of "stocks", "flows" and so on. Reading gives it no id. The dimensions must outlive
/// the codec.
Codec<Element> elementCodec(ElementKind kind, const std::vector<Dimension>& dimensions);

} // namespace diceflow
