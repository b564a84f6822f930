<?xml version="1.0" encoding="UTF-8"?>
<features name="camel-pipeline" xmlns="http://karaf.apache.org/xmlns/features/v1.6.0">
    <feature name="camel-pipeline" version="${project.version}" description="The endpoints. Install Camel and your JDBC driver beside them.">
        <feature prerequisite="true">wrap</feature>
        <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-annotations/2.22</bundle>
        <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-core/2.22.4</bundle>
        <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-databind/2.22.4</bundle>
        <bundle dependency="true">mvn:com.zaxxer/HikariCP/7.1.0</bundle>
        <bundle dependency="true">mvn:com.github.ben-manes.caffeine/caffeine/3.2.2</bundle>
        <bundle dependency="true">mvn:de.siegmar/fastcsv/4.4.0</bundle>
        <bundle dependency="true">mvn:commons-io/commons-io/2.20.0</bundle>
        <bundle dependency="true">mvn:commons-codec/commons-codec/1.19.0</bundle>
        <bundle dependency="true">mvn:org.apache.commons/commons-lang3/3.18.0</bundle>
        <bundle dependency="true">mvn:org.apache.commons/commons-compress/1.28.0</bundle>
        <bundle dependency="true">mvn:org.codehaus.woodstox/stax2-api/4.3.0</bundle>
        <bundle dependency="true">mvn:com.fasterxml/aalto-xml/1.4.0</bundle>
        <bundle>wrap:mvn:com.github.rzymek/opczip/1.2.0</bundle>
        <bundle>wrap:mvn:org.dhatim/fastexcel/0.20.2</bundle>
        <bundle>wrap:mvn:org.dhatim/fastexcel-reader/0.20.2</bundle>
        <bundle>mvn:io.github.camelpipeline/camel-pipeline-component/${project.version}</bundle>
    </feature>

    <feature name="camel-pipeline-camel" version="${project.version}" description="Camel's core from its plain jars, in place of camel-karaf's camel-core.">
        <feature prerequisite="true">wrap</feature>
        <bundle>wrap:mvn:org.apache.camel/camel-api/4.14.0$Bundle-SymbolicName=camel-api&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-base/4.14.0$Bundle-SymbolicName=camel-base&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-base-engine/4.14.0$Bundle-SymbolicName=camel-base-engine&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-core-engine/4.14.0$Bundle-SymbolicName=camel-core-engine&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-core-languages/4.14.0$Bundle-SymbolicName=camel-core-languages&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-core-model/4.14.0$Bundle-SymbolicName=camel-core-model&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-core-processor/4.14.0$Bundle-SymbolicName=camel-core-processor&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-core-reifier/4.14.0$Bundle-SymbolicName=camel-core-reifier&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-management-api/4.14.0$Bundle-SymbolicName=camel-management-api&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-support/4.14.0$Bundle-SymbolicName=camel-support&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-util/4.14.0$Bundle-SymbolicName=camel-util&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-util-json/4.14.0$Bundle-SymbolicName=camel-util-json&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>wrap:mvn:org.apache.camel/camel-xml-jaxp-util/4.14.0$Bundle-SymbolicName=camel-xml-jaxp-util&amp;Bundle-Version=4.14.0&amp;Export-Package=org.apache.camel.*;version=4.14.0;-noimport:=true</bundle>
        <bundle>mvn:org.apache.camel.karaf/camel-core-osgi/4.14.5</bundle>
    </feature>

    <feature name="camel-pipeline-example" version="${project.version}" description="Copies a table between two DataSource services.">
        <feature>camel-pipeline-camel</feature>
        <feature>camel-pipeline</feature>
        <bundle>mvn:com.h2database/h2/2.4.240</bundle>
        <!-- Camel sees a component only once its bundle has started. -->
        <bundle start-level="90">mvn:io.github.camelpipeline/camel-pipeline-example-karaf/${project.version}</bundle>
    </feature>
</features>
