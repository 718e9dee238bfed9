#pragma once

#include "core/io/xmile/equations/xmile_names.h"
#include "core/io/xml/xml_node.h"
#include "core/model/model.h"

namespace diceflow {

/// The `<view>` of a lowered model.
XmlNode writeXmileView(const Model& model, const NameInFile& nameOf);

} // namespace diceflow
