import dev.gramsift.Gramsift;
import dev.gramsift.model.Columns;
import dev.gramsift.model.Row;
import dev.gramsift.model.Update;
import reactor.core.publisher.Flux;

public class Example {
    public static void main(String[] arguments) {
        Columns columns = Columns.of("a", "b", "c", "y");
        Gramsift gramsift = Gramsift.builder().target("y").k(2).window(100).build();
        Flux.range(0, 200)
                .map(i -> Update.of(Row.of(columns, i % 3, i % 5, i % 7, 3 * (i % 3) + (i < 100 ? i % 5 : i % 7))))
                .transform(gramsift::selections)
                .doOnNext(selection -> System.out.println(selection.support()))
                .blockLast();
    }
}
