#pragma once

class QAction;
class QMainWindow;

namespace diceflow::ui {

enum class HelpPage { Current, Tutorial, Functions, Shortcuts };

/// Opens the manual beside the window, or brings it to the front. It starts on the tutorial.
/// The shortcut of `quit` works in it too.
void showHelp(QMainWindow& window, QAction& quit, HelpPage page);

} // namespace diceflow::ui
