#pragma once

#include "core/io/csv/observations.h"

class QWidget;

namespace diceflow::ui {

/// Asks what each column measures, and gives the pairs that readObservations takes. It does not ask
/// about the times alone. Nothing if the user cancels.
std::optional<std::vector<Override>> askWhatColumnsMeasure(QWidget* parent, const Model& model,
                                                           const UnmatchedColumns& columns);

} // namespace diceflow::ui
