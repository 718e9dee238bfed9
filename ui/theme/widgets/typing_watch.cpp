#include "ui/theme/widgets/typing_watch.h"

#include <QCoreApplication>

namespace diceflow::ui {
namespace {

/// Unlike QWidget::isAncestorOf, it goes on from a menu or a dialog to its owner.
bool belongsTo(const QObject* part, const QObject* whole) {
    while (part != nullptr && part != whole) {
        part = part->parent();
    }
    return part != nullptr;
}

} // namespace

void TypingWatch::start() {
    QCoreApplication::instance()->installEventFilter(this);
}

void TypingWatch::stop() {
    QCoreApplication::instance()->removeEventFilter(this);
}

bool TypingWatch::eventFilter(QObject* watched, QEvent* event) {
    if (endsTyping(watched, *event)) {
        stop();
        m_finish();
    }
    return false;
}

bool TypingWatch::endsTyping(const QObject* watched, const QEvent& event) const {
    switch (event.type()) {
    case QEvent::MouseButtonPress:
        return watched->isWidgetType() && !belongsTo(watched, &m_field);
    case QEvent::Close: // A tooltip closes too, and may do so in the middle of a number.
        return belongsTo(&m_field, watched);
    case QEvent::Shortcut:
        return true;
    default:
        return false;
    }
}

} // namespace diceflow::ui
