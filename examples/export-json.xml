<?xml version="1.0" encoding="UTF-8"?>
<!-- Appends the orders of 100.00 or more to orders.jsonl, one JSON object to a line, and ends.
     It takes two properties: source, a JDBC URL, and directory. -->
<routes xmlns="http://camel.apache.org/schema/xml-io">
    <route id="export">
        <from uri="pipeline:orders?url=RAW({{source}})&amp;columns=id,customer,cents&amp;filter=RAW(cents >= 10000)"/>
        <split stopOnException="true">
            <simple>${body}</simple>
            <marshal>
                <json/>
            </marshal>
            <to uri="file:{{directory}}?fileName=orders.jsonl&amp;fileExist=Append&amp;appendChars=\n"/>
        </split>
    </route>
</routes>
