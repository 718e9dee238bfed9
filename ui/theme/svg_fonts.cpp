#include "ui/theme/svg_fonts.h"

#include <QRegularExpression>

namespace diceflow::ui {

QByteArray withFallbackFont(const QByteArray& svg) {
    static const QRegularExpression family("font-family=\"([^\"]+)\"");
    return QString::fromUtf8(svg).replace(family, "font-family=\"\\1, sans-serif\"").toUtf8();
}

} // namespace diceflow::ui
