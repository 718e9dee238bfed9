#pragma once

#include "core/io/csv/observations.h"

class QWidget;

namespace diceflow::ui {

/// Asks what each column measures, and gives the pairs that readObservations takes. Nothing if the
/// user cancels.
std::optional<std::vector<Override>>
askWhatColumnsMeasure(QWidget* parent, const Model& model,
                      const std::vector<std::string>& headings);

} // namespace diceflow::ui
