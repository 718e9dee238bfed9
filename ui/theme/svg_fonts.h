#pragma once

#include <QByteArray>

namespace diceflow::ui {

/// Qt names only its own font, such as "Sans Serif". A browser that lacks it would take Times.
QByteArray withFallbackFont(const QByteArray& svg);

} // namespace diceflow::ui
