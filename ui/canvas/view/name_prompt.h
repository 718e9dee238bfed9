#pragma once

#include "ui/theme/widgets/typing_watch.h"

#include <QLineEdit>

#include <functional>
#include <optional>

namespace diceflow::ui {

/// A one-line editor that floats over the canvas until Enter or Esc, and then deletes itself.
class NamePrompt : public QLineEdit {
public:
    /// Acts on the text, or returns why it cannot.
    using Accept = std::function<std::optional<QString>(const QString&)>;

    /// `acceptOnLeaving`: a click elsewhere or a shortcut counts as Enter.
    NamePrompt(QWidget& canvas, Accept accept, bool acceptOnLeaving);

    void offer(const QStringList& names);
    /// Shows it centred there, but inside the canvas, and takes the keyboard.
    void openAt(QPoint centre, int width);
    void dismiss();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    void submit();

    Accept m_accept;
    bool m_acceptOnLeaving;
    bool m_done = false;
    TypingWatch m_watch{*this, [this] { submit(); }};
};

} // namespace diceflow::ui
