package io.nameplate.transport.net;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.StreamSupport;

/** What the users of Netty's threads have in common. */
public final class EventLoops {
  private EventLoops() {}

  /** A few daemon threads. */
  public static EventLoopGroup start(int threads) {
    return new NioEventLoopGroup(threads, new DefaultThreadFactory("nameplate-net", true));
  }

  public static EventLoopGroup start() {
    return start(Math.min(4, Runtime.getRuntime().availableProcessors()));
  }

  /** Waits for the threads to end, unless it is called on one of them. */
  public static void stop(EventLoopGroup group) {
    boolean mayWait = !isInside(group);
    group.shutdownGracefully(0, 2, TimeUnit.SECONDS);
    if (mayWait) {
      group.terminationFuture().awaitUninterruptibly(5, TimeUnit.SECONDS);
    }
  }

  public static boolean isInside(EventLoopGroup group) {
    return StreamSupport.stream(group.spliterator(), false).anyMatch(EventExecutor::inEventLoop);
  }

  /** Returns false if the loop has shut down. */
  public static boolean tryExecute(EventLoop loop, Runnable task) {
    try {
      loop.execute(task);
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }
}
