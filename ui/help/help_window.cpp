#include "ui/help/help_window.h"

#include "ui/help/manual.h"
#include "ui/help/markdown_view.h"
#include "ui/theme/icons.h"

#include <QBoxLayout>
#include <QDesktopServices>
#include <QDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QMainWindow>
#include <QScreen>
#include <QShortcut>

namespace diceflow::ui {
namespace {

class HelpWindow : public QDialog {
public:
    HelpWindow(QMainWindow& window, QAction& quit)
        : QDialog(&window, Qt::Window), m_pages(manualPages(*window.menuBar())) {
        setObjectName("Help");
        setWindowTitle("Diceflow Help");
        resize(QSize(900, 760).boundedTo(screen()->availableSize() * 0.92));
        m_search->setPlaceholderText("Search");
        m_search->setClearButtonEnabled(true);
        m_search->addAction(icon("find"), QLineEdit::LeadingPosition);
        m_contents->setAccessibleName("Contents");
        m_contents->setFrameShape(QFrame::NoFrame);
        m_contents->setSpacing(3);
        m_contents->setWordWrap(true);
        m_contents->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        m_contents->viewport()->setBackgroundRole(QPalette::Window);
        for (const ManualPage& page : m_pages) {
            m_contents->addItem(page.title);
        }

        auto* side = new QWidget;
        side->setFixedWidth(fontMetrics().averageCharWidth() * 32);
        auto* column = new QVBoxLayout(side);
        column->addWidget(m_search);
        column->addWidget(m_contents);
        auto* layout = new QHBoxLayout(this);
        layout->setContentsMargins({});
        layout->setSpacing(0);
        layout->addWidget(side);
        layout->addWidget(m_view, 1);

        connect(m_contents, &QListWidget::currentRowChanged, this, [this](int row) {
            if (row >= 0) {
                m_view->showMarkdown(m_pages.at(row).markdown);
                findNext();
            }
        });
        connect(m_view, &QTextBrowser::anchorClicked, this,
                [this](const QUrl& link) { follow(link); });
        connect(m_search, &QLineEdit::textChanged, this, [this] { search(); });
        connect(m_search, &QLineEdit::returnPressed, this, [this] { findNext(); });
        new QShortcut(QKeySequence::Find, this,
                      [this] { m_search->setFocus(Qt::ShortcutFocusReason); });
        new QShortcut(QKeySequence("Ctrl+W"), this, [this] { close(); });
        addAction(&quit);
        m_contents->setCurrentRow(0);
        m_view->setFocus();
    }

    void showPage(const QString& file) {
        if (const auto page = std::ranges::find(m_pages, file, &ManualPage::file);
            page != m_pages.end()) {
            m_search->clear();
            m_contents->setCurrentRow(static_cast<int>(page - m_pages.begin()));
        }
    }

private:
    void follow(const QUrl& link) {
        if (link.scheme().startsWith("http")) {
            QDesktopServices::openUrl(link);
        } else {
            showPage(link.fileName());
            m_view->scrollToHeading(link.fragment());
        }
    }

    /// Leaves in the contents the pages that hold the text.
    void search() {
        int first = -1;
        for (int row = m_contents->count() - 1; row >= 0; --row) {
            const bool holds =
                m_pages[row].markdown.contains(m_search->text(), Qt::CaseInsensitive);
            m_contents->setRowHidden(row, !holds);
            first = holds ? row : first;
        }
        if (first >= 0 && m_contents->isRowHidden(m_contents->currentRow())) {
            m_contents->setCurrentRow(first);
        }
        m_view->moveCursor(QTextCursor::Start);
        findNext();
    }

    void findNext() {
        if (!m_view->find(m_search->text())) {
            m_view->moveCursor(QTextCursor::Start);
            m_view->find(m_search->text());
        }
    }

    std::vector<ManualPage> m_pages;
    QLineEdit* m_search = new QLineEdit;
    QListWidget* m_contents = new QListWidget;
    MarkdownView* m_view = new MarkdownView;
};

} // namespace

void showHelp(QMainWindow& window, QAction& quit, HelpPage page) {
    constexpr std::array files{"", tutorialFile, functionsFile, shortcutsFile};
    auto* help = dynamic_cast<HelpWindow*>(window.findChild<QDialog*>("Help"));
    if (!help) {
        help = new HelpWindow(window, quit);
    }
    help->showPage(files.at(static_cast<std::size_t>(page)));
    help->show();
    help->raise();
    help->activateWindow();
}

} // namespace diceflow::ui
