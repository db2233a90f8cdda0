# From the root of the checkout, after `mvn package`:
#   docker build -f src/dist/Dockerfile -t gramsift:0.1.0 .
FROM eclipse-temurin:17-jre

COPY --chmod=755 gramsift /opt/gramsift/bin/
COPY --chmod=755 target/lib/*.jar /opt/gramsift/lib/

# /tmp is the only place that is written, so the rest of the file system can be read-only. JAVA_OPTS comes after
# JDK_JAVA_OPTIONS, so it can add to these options or change them.
ENV PATH=/opt/gramsift/bin:$PATH \
    GRAMSIFT_HTTP_HOST=0.0.0.0 \
    XDG_CACHE_HOME=/tmp \
    JDK_JAVA_OPTIONS="-XX:MaxRAMPercentage=70 -XX:+ExitOnOutOfMemoryError -Duser.home=/tmp"

USER 10001:10001
WORKDIR /tmp
EXPOSE 8080
ENTRYPOINT ["gramsift"]
CMD ["run"]
