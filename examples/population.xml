<?xml version="1.0" encoding="UTF-8"?>
<!-- A sub-pipeline for each province of a country, and within that for each city:
       ./pipeline run examples/population.xml -->
<routes xmlns="http://camel.apache.org/schema/xml-io">
    <route id="country" description="Process a country's population">
        <from uri="pipeline:countries?url=jdbc:sqlite::memory:&amp;query=SELECT 'China' AS name"/>
        <setVariable name="country">
            <simple>${body[0][name]}</simple>
        </setVariable>
        <setBody description="Fetch its provinces">
            <constant>[
                {"name": "Jiangsu", "cities": [{"name": "Suzhou", "millions": 13}, {"name": "Wuxi", "millions": 7}]},
                {"name": "Shandong", "cities": [{"name": "Qingdao", "millions": 10}, {"name": "Weihai", "millions": 3}]},
                {"name": "Hainan", "cities": []}
            ]</constant>
        </setBody>
        <convertBodyTo type="io.github.camelpipeline.rows.Rows"/>
        <log description="Open the country" message="${variable.country}"/>
        <split description="For each province">
            <simple>${body}</simple>
            <to uri="direct:province"/>
        </split>
        <log description="Close the country" message="${variable.country} is done"/>
    </route>
    <route id="province" description="Process a province">
        <from uri="direct:province"/>
        <filter description="If it has no cities">
            <simple>${body[cities].size()} == 0</simple>
            <stop description="End this province"/>
        </filter>
        <setVariable name="province">
            <simple>${body[name]}</simple>
        </setVariable>
        <split description="For each city">
            <simple>${body[cities]}</simple>
            <filter description="If it has five million people">
                <simple>${body[millions]} >= 5</simple>
                <log description="Report the city" message="${body[name]}, ${variable.province}, ${variable.country}"/>
            </filter>
        </split>
        <log description="Close the province" message="${variable.province} is done"/>
    </route>
</routes>
