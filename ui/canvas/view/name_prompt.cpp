#include "ui/canvas/view/name_prompt.h"

#include "ui/theme/theme.h"

#include <QCompleter>
#include <QKeyEvent>
#include <QToolTip>

#include <utility>

namespace diceflow::ui {

NamePrompt::NamePrompt(QWidget& canvas, Accept accept, bool acceptOnLeaving)
    : QLineEdit(&canvas), m_accept(std::move(accept)), m_acceptOnLeaving(acceptOnLeaving) {
    setObjectName("namePrompt");
    if (acceptOnLeaving) {
        connect(this, &QLineEdit::textEdited, &m_watch, &TypingWatch::start);
    }
}

void NamePrompt::offer(const QStringList& names) {
    auto* choices = new QCompleter(names, this);
    choices->setCaseSensitivity(Qt::CaseInsensitive);
    choices->setFilterMode(Qt::MatchContains);
    setCompleter(choices);
    connect(choices, qOverload<const QString&>(&QCompleter::activated), this,
            [this](const QString& name) {
                setText(name);
                submit();
            });
}

void NamePrompt::openAt(QPoint centre, int width) {
    QRect place(0, 0, width, sizeHint().height());
    place.moveCenter(centre);
    const QRect room = parentWidget()->rect();
    place.moveTo(std::max(0, std::min(place.x(), room.width() - place.width())),
                 std::max(0, std::min(place.y(), room.height() - place.height())));
    setGeometry(place);
    show();
    selectAll();
    setFocus();
}

void NamePrompt::dismiss() {
    if (std::exchange(m_done, true)) {
        return;
    }
    if (hasFocus()) {
        parentWidget()->setFocus();
    }
    hide();
    deleteLater();
}

void NamePrompt::submit() {
    if (m_done) {
        return;
    }
    // Accepting may move the keyboard elsewhere, which must not accept again.
    const bool acceptOnLeaving = std::exchange(m_acceptOnLeaving, false);
    if (const auto fault = m_accept(text().trimmed())) {
        m_acceptOnLeaving = acceptOnLeaving;
        QToolTip::showText(mapToGlobal(rect().bottomLeft()), plainToolTip(*fault), this);
    } else {
        dismiss();
    }
}

void NamePrompt::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        dismiss();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        submit();
    } else {
        QLineEdit::keyPressEvent(event);
    }
    event->accept(); // No key goes on to the canvas.
}

void NamePrompt::focusOutEvent(QFocusEvent* event) {
    QLineEdit::focusOutEvent(event);
    if (event->reason() == Qt::PopupFocusReason || event->reason() == Qt::ActiveWindowFocusReason) {
        return;
    }
    if (m_acceptOnLeaving) {
        submit();
    }
    dismiss();
}

} // namespace diceflow::ui
