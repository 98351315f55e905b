package advised;

import java.nio.charset.StandardCharsets;
import org.aspectj.lang.ProceedingJoinPoint;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.io.ByteArrayResource;

/** The twin of the Go package advised. It prints the nanoseconds of a call in the fastest of 19 rounds. */
public final class Calls {
    public interface Adder {
        int add(int amount);
    }

    public static final class Till implements Adder {
        private int total;

        public int add(int amount) { return total += amount; }
    }

    public static final class Counter {
        int calls;

        public Object around(ProceedingJoinPoint call) throws Throwable {
            calls++;
            return call.proceed();
        }
    }

    private static final String FILE = """
        <beans xmlns="$/beans" xmlns:aop="$/aop" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
               xsi:schemaLocation="$/beans $/beans/spring-beans.xsd $/aop $/aop/spring-aop.xsd">
          <bean id="till" class="advised.Calls.Till"/>
          <bean id="counter" class="advised.Calls.Counter"/>
          <aop:config>
            <aop:aspect ref="counter"><aop:around method="around" pointcut="execution(* add(..))"/></aop:aspect>
          </aop:config>
        </beans>""".replace("$", "http://www.springframework.org/schema");

    public static void main(String[] args) {
        java.util.logging.LogManager.getLogManager().reset();
        var context = new GenericXmlApplicationContext(new ByteArrayResource(FILE.getBytes(StandardCharsets.UTF_8)));
        Adder adder = (Adder) context.getBean("till");
        int rounds = 19, calls = 1_000_000, total = 0;
        double best = Double.MAX_VALUE;
        for (int round = 0; round < rounds; round++) {
            long start = System.nanoTime();
            for (int i = 0; i < calls; i++) total = adder.add(1);
            best = Math.min(best, (System.nanoTime() - start) / (double) calls);
        }
        if (!java.lang.reflect.Proxy.isProxyClass(adder.getClass()) || total != rounds * calls || context.getBean(Counter.class).calls != total) {
            throw new AssertionError("the calls did not go through a JDK proxy and its advice");
        }
        System.out.println(best);
    }
}
