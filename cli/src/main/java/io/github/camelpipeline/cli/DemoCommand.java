package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Copy;
import io.github.camelpipeline.routes.DemoShop;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

@Command(name = "demo", description = "Copy generated orders between two embedded databases, then only the new ones.")
final class DemoCommand implements Callable<Integer> {
    private static final List<Integer> ORDERS = List.of(100_000, 250);

    private final Console console;
    private final Watcher watcher;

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
                console.say(
                        "$ pipeline copy jdbc:sqlite:shop.db jdbc:h2:./warehouse --table orders --create --incremental id");
                Copy copy = new Copy(shop.shopUrl(), shop.warehouseUrl(), "orders")
                        .create()
                        .incremental("id");
                int status = watcher.watch(Work.COPY, copy::start);
                if (status != ExitCode.OK) {
                    return status;
                }
            }
            console.say("\nThe warehouse holds " + Figures.rows(shop.verify())
                    + ", with the same count and sums as the shop.");
            console.say(
                    "The second run copied only the new rows: its checkpoint had committed together with the old ones.");
            return ExitCode.OK;
        }
    }
}
