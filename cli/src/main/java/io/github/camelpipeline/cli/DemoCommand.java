package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Copy;
import io.github.camelpipeline.routes.LiveDemo;
import io.github.camelpipeline.routes.StoredLetters;
import io.github.camelpipeline.routes.internal.DemoShop;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

@Command(name = "demo", description = "Copy generated orders, then only new ones, then correct and replay bad ones.")
final class DemoCommand implements Callable<Integer> {
    private static final List<Integer> ORDERS = List.of(100_000, 250);

    private final Console console;
    private final Watcher watcher;

    @CommandLine.Mixin
    WebOptions web = new WebOptions();

    DemoCommand(Console console, Watcher watcher) {
        this.console = console;
        this.watcher = watcher;
    }

    @Override
    public Integer call() throws Exception {
        try (DemoShop shop = new DemoShop()) {
            console.say("The shop is a SQLite file and the warehouse an H2 file, both temporary.");
            for (int orders : ORDERS) {
                shop.addOrders(orders);
                console.say("\nAdded " + Figures.rows(orders) + " to the shop's orders.");
                if (copy(shop) != ExitCode.OK) {
                    return ExitCode.SOFTWARE;
                }
            }
            console.say("That run copied only the new rows: its checkpoint had committed together with the old ones.");

            shop.addOrders(20);
            shop.spoilOrders(3);
            console.say("\nAdded 20 rows, 3 of them with negative amounts, which the warehouse now forbids.");
            if (copy(shop) != Watcher.ROWS_SET_ASIDE || correctAndReplay(shop) != ExitCode.OK) {
                return ExitCode.SOFTWARE;
            }
            console.say("\nThe warehouse holds " + Figures.rows(shop.verify())
                    + ", with the same count and sums as the shop.");
            if (web.address == null) {
                return ExitCode.OK;
            }
            console.say("\nThe shop now gets orders all the time, a few of them bad. Press Ctrl-C to end.");
            return web.watch(watcher, Work.RUN, () -> LiveDemo.start(shop)) == ExitCode.SOFTWARE
                    ? ExitCode.SOFTWARE
                    : ExitCode.OK;
        }
    }

    private int copy(DemoShop shop) throws Exception {
        console.say(
                "$ pipeline copy jdbc:sqlite:shop.db jdbc:h2:./warehouse --table orders --create --incremental id --dead-letters");
        Copy copy = new Copy(shop.shopUrl(), shop.warehouseUrl(), "orders")
                .create()
                .incremental("id")
                .deadLetters();
        return watcher.watch(Work.COPY, copy::start);
    }

    private int correctAndReplay(DemoShop shop) throws Exception {
        try (StoredLetters letters = new StoredLetters(shop.warehouseUrl())) {
            console.say("\n$ pipeline dead-letters export jdbc:h2:./warehouse --file bad.csv");
            DeadLettersCommand.exportTo(shop.lettersFile(), letters, null, StoredLetters.Format.CSV);
            Files.readString(shop.lettersFile()).replace("\uFEFF", "").lines().forEach(console::say);
            shop.correctOrders();
            console.say("\nTook the minus signs out of bad.csv, and out of the shop.");
            console.say("$ pipeline dead-letters replay jdbc:h2:./warehouse --file bad.csv");
            return watcher.replay(
                    letters.replay(null).file(shop.lettersFile()).prepare().parts());
        }
    }
}
