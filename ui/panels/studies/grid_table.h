#pragma once

#include "ui/theme/widgets/typing_watch.h"

#include <QTableWidget>

namespace diceflow::ui {

/// A small editable table that is as high as its rows, up to a limit.
class GridTable : public QTableWidget {
public:
    GridTable(const QString& name, const QStringList& headings, int mostRows);

    /// Keeps the cells that there are, since one may be in the middle of its own signal.
    void setRows(int rows);
    /// While the text is empty, the placeholder shows faintly.
    QTableWidgetItem* setCell(int row, int column, const QString& text,
                              const QString& placeholder = {});

protected:
    bool edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) override;

private:
    void finishTyping();

    int m_mostRows;
    TypingWatch m_watch{*this, [this] { finishTyping(); }};
};

} // namespace diceflow::ui
