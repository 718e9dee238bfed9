#include "core/lang/parser.h"
#include "core/lang/printer.h"
#include "tests/core/lang/random_tree.h"
#include "tests/support/test.h"

namespace diceflow::test {

class PrinterTest : public QObject {
    Q_OBJECT
private slots:
    void printedTreesParseBack() {
        RandomTree random(1, {"x", "Birth rate", "λ", "If", "In", "End", "To", "a<-b"});
        for (int i = 0; i < 3000; ++i) {
            const Syntax tree = random.block(3);
            const std::string text =
                printEquation(tree, {.keepBrackets = i % 2 == 0, .strict = i % 3 == 0});
            QVERIFY2(sameTree(parseEquation(text).tree, tree), text.c_str());
        }
    }

    void dropsNeedlessParentheses() {
        QCOMPARE(printEquation(parseEquation("((a*b))+(c^(d^e))-(f-(-g))").tree),
                 "a * b + c^d^e - (f - -g)");
    }

    void strictTextMeansTheSameToStochSd() {
        QCOMPARE(printEquation(parseEquation("not a > --b").tree, {.strict = true}),
                 "not (a > -(-b))");
    }

    void wrapsAnOperandOnlyWhenNeeded() {
        QCOMPARE(asOperand("a + b # sum"), "(a + b)");
        QCOMPARE(asOperand("Max(a, b)"), "Max(a, b)");
        QVERIFY(!asOperand("x <- 1\nx"));
    }
};

DICEFLOW_TEST(PrinterTest)

} // namespace diceflow::test

#include "printer_test.moc"
