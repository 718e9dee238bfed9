#pragma once

#include "ui/theme/widgets/typing_watch.h"

#include <QLineEdit>

#include <functional>

namespace diceflow::ui {

/// A line whose text is handed over when typing is done: on Enter, or before any click or shortcut
/// elsewhere, so that Run and Save always see it. Escape takes the typing back.
class LineField : public QLineEdit {
    Q_OBJECT
public:
    /// It turns a text down by throwing a Refusal.
    using Commit = std::function<void(const QString&)>;
    explicit LineField(Commit commit);

    /// The text that the model holds. What the user is typing stays unless that has changed.
    void showText(const QString& text);

signals:
    /// Why the text was turned down; empty when that is over.
    void faultChanged(const QString& fault);
    /// Enter was pressed on a good text.
    void accepted();

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    bool commit();
    void revert();

    Commit m_commit;
    QString m_held;
    TypingWatch m_watch{*this, [this] { commit(); }};
};

/// Also reads a decimal comma and a typographic minus. Throws a Refusal that says what is wrong.
double typedNumber(const QString& text);
/// Exact, and as people write it: 0.0003 rather than 3e-04.
QString fieldText(double value);

} // namespace diceflow::ui
