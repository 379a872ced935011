//! The choice among the readings of a table, and the flags that override it.

use super::*;

const RING: &str = "a-b:3 a-d:6 b-c:4 c-d:5";
const TRIANGLE: &str = "a-b:2 a-c:9 b-c:4";
const RIGHT_ANGLE: &str = "a-b:3 a-c:5 b-c:4";

#[test]
fn the_ends_are_found_by_their_headings_or_by_joining_up() {
    let rows = |first: [&str; 4]| {
        String::from_iter(
            first
                .iter()
                .zip(["a,b,3", "b,c,4", "c,d,5", "d,a,6"])
                .map(|(first, edge)| format!("{first},{edge}\n")),
        )
    };
    let (streets, numbers) = (rows(["High St", "High St", "Mill Rd", "Mill Rd"]), rows(["1", "2", "3", "4"]));
    let texts = [
        format!("street,from_junction,to_junction,length\n{streets}"),
        format!("SEGMENT,STARTJUNCTION,ENDJUNCTION,KM\n{numbers}"),
        format!("tee,kust,kuhu,km\n{streets}"),
        format!("nr,kust,kuhu,km\n{numbers}"),
        streets,
        numbers,
    ];
    assert_all_give(&texts.each_ref().map(String::as_str), Format::Edges, RING);
    assert!(read(&texts[0]).warnings.is_empty() && read(&texts[0]).description.guesses.is_empty());
    assert_has(&read(&texts[2]).description.guesses[0], &["from `kust` to `kuhu`"]);
    assert_eq!(
        shown(&read("\"(0, 0)\",\"(0, 1)\",2\n\"(0, 1)\",\"(1, 1)\",3\n")),
        "(0, 0)-(0, 1):2 (0, 1)-(1, 1):3"
    );
    assert_eq!(shown(&read("p,q,km,lanes1,lanes2\na,b,1,2,3\nb,c,2,3,2\n")), "a-b:1 b-c:2");
}

#[test]
fn a_table_that_is_no_graph_is_not_taken_for_one() {
    let addresses = "Ann,1 Oak St,3001,Bern\nBob,2 Elm St,4001,Basel\nCy,3 Ash St,7000,Chur\n";
    assert_refused(
        addresses,
        &["3 rows of up to 4 cells between commas", "`Ann`", "--from", "--lat", "geocoded"],
    );
    assert_refused(format!("name,street,zip,town\n{addresses}"), &["headed `name`, `street`"]);
    assert_refused("name,location\na,\nb,\nc,\n", &["line"]);
    assert_refused("Nr,PLZ,lat,lon\n1,3001,46.9,\n2,4001,47.5,\n3,7000,46.8,\n", &["do not show"]);
    assert_refused("x1,y1,x2,y2,km\n0.5,0.5,3.5,4.5,5\n", &["two positions", "GeoJSON"]);
    assert_refused("Bern\nBasel\nChur\n", &["1 cell"]);
    assert_eq!(
        readings("shop,town,parcels\nAnn,Bern,1\nBob,Bern,2\nCy,Bern,1\n", "no name stands in both").len(),
        1
    );
    assert_refused("1 37 52 7\n2 49 49 30\n3 52 64 16\n4 20 26 9\n", &["--axes 2,3,4"]);
}

#[test]
fn data_never_replaces_the_header_and_the_separator_must_fit_it() {
    let texts = [
        "from,to,road,distance\na,b,Second Street,2\nb,c,Mile End,4\na,c,Time Square,9\n",
        "from,to,km,buses\na,b,2,4;7;12\nb,c,4,5;7;12\na,c,9,6;7;13\n",
        "from,to,distance\n,,km\na,b,2\nb,c,4\na,c,9\n",
        "Distance from town to town\nu, v, km\na, b, 2\nb, c, 4\na, c, 9\n",
    ];
    assert_all_give(&texts, Format::Edges, TRIANGLE);
    assert_refused("from,to,distance\na,b,1 km\nb,c,1\n", &["line 2", "`1 km`"]);
    assert_refused("from,to,distance\na,b,one mile\nb,c,1\n", &["line 2", "`one mile`"]);
    assert_refused("a b 1 km\nb c 500 m\n", &["line 2", "one unit"]);
}

#[test]
fn only_what_could_be_a_cost_is_taken_for_one() {
    assert_refused("from,to,speed_km_h\na,b,50\n", &["`speed_km_h`", "--weight", "--unit-costs"]);
    assert_refused("from,to,way_id\na,b,50\n", &["`way_id`", "--weight"]);
    assert_eq!(shown(&read("from,to,speed_km_h,length,arrival_time\na,b,50,2,900\n")), "a-b:2");
    assert_eq!(shown(&read("u,v,osmid,length,travel_time\na,b,7,2,1\n")), "a-b:2");
    assert_warns(&read("from,to,pikkus\na,b,2\n"), "taken from `pikkus`");
    assert_readings("a b 2 50\nb c 3 50\n", "column 4", &["a-b:2 b-c:3", "a-b:50 b-c:50"]);
    assert_warns(&read("a b 0\na c 0\nb c 7\n"), "have the cost zero");
    let units = ["km", "Length (m)", "travel_minutes", "cost"]
        .map(|heading| read(format!("from,to,{heading}\na,b,2\n")));
    assert_eq!(
        units.each_ref().map(|loaded| loaded.instance.unit()),
        [Some("km"), Some("m"), Some("min"), None]
    );
}

#[test]
fn unit_costs_serve_every_kind_of_graph() {
    let texts = [
        "1 2\n2 3\n",
        "source;target;label\n1;2;x\n2;3;y\n",
        "Gate,Other\n1,2\n2,3\n",
        "1 2 70\n2 3 80\n",
        "0 1 0\n1 0 5\n0 5 0\n",
        "p edge 3 2\ne 1 2\ne 2 3\n",
        "p tw 3 2\n1 2\n2 3\n",
        "SECTION Graph\nNodes 3\nE 1 2 7\nE 2 3 8\nEND\n",
        "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n2 3\n-1\n",
        "<graphml><graph><node id='1'/><node id='2'/><node id='3'/><edge source='1' target='2'/><edge source='2' target='3'/></graph></graphml>",
    ];
    for text in texts {
        assert_eq!(shown(&read_as(text, &flags("unit-costs"))), "1-2:1 2-3:1", "{text}");
    }
    for text in [texts[1], texts[5], texts[8], texts[9], "a b\nb c\nc a\n"] {
        assert_refused(text, &["--unit-costs"]);
    }
    assert_eq!(shown(&read_as("kust,kuhu\na,b\nb,c\n", &flags("unit-costs"))), "a-b:1 b-c:1");
    assert_refused_as("a b\nb a c\nc b\n", &flags("unit-costs"), &["line 2", "one edge a row"]);
    assert_refused_as("x,y\n0,0\n1,1\n", &flags("unit-costs"), &["read as points"]);
}

#[test]
fn ids_that_became_floats_are_the_same_nodes() {
    assert_eq!(shown(&read("from,to,cost\n1,2.0,1\n2,10.0,2\n")), "1-2:1 10-2:2");
    assert_eq!(shown(&read("from,to,cost\n1.0,2.0,1\n")), "1.0-2.0:1");
    assert_eq!(shown(&read("from,to,cost\n1,1.0,1\n1.0,1.1,2\n")), "1-1.0:1 1.0-1.1:2");
}

#[test]
fn a_full_row_under_a_header_is_data_even_after_a_hash() {
    let loaded = read("name,x,y\n#1,0,0\n# not,9,9\n#checked\nb,3,0\n#2,3,4\n");
    assert_eq!(loaded.instance.names(), ["#1", "b", "#2"]);
    assert_warns(&loaded, "line 2 starts with #");
    assert_eq!(shown(&read("from,to,km\na,b,1\n#a,b,0.5\n#7,b,2\n")), "#7-b:2 a-b:1");
    assert_refused("id,x,y\n1,0,0\n#2,3,0\n3,3,4\n", &["line 3", "a space after the #"]);
    assert_eq!(shown(&read(",#1,#2\n#1,0,4\n#2,4,0\n")), "#1-#2:4");
}

#[test]
fn matrices_are_read_with_any_labels() {
    let texts = [
        "Miles,,a,b,c\na,1 Oak St,0,,\nb,2 Elm St,2,0,\nc,3 Ash St,9,4,0\n",
        "no,town,a,b,c\n1,a,0,2,9\n2,b,2,0,4\n3,c,9,4,0\n",
        "a,1,0,2,9\nb,2,2,0,4\nc,3,9,4,0\n",
        ",a,b,c\n0,0,2,9\n1,2,0,4\n2,9,4,0\n",
        ",0,1,2\na,0,2,9\nb,2,0,4\nc,9,4,0\n",
        "\"\",V1,V2,V3\na,NA,2,9\nb,2,NA,4\nc,9,4,NA\n",
        ",A.,B.,C.\na,0,2,9\nb,2,0,4\nc,9,4,0\n",
        ",,,,\n,,a,b,c\n,a,0,2,9\n,b,2,0,4\n,c,9,4,0\n\n,mean,5,3,6\n",
        ",a,b,c\na,0,2,9\nb,2,0,4\nc,9,4,0\nTotal,11,6,13\n",
        "a 0 2 9\nb 0 4\nc 0\n",
        ",a,b,c,Sum,note\na,0,2,9,11,new\nb,2,0,4,6,old\nc,9,4,0,13,\n",
        "km,,a,b,c\na,1 Oak St,#DIV/0!,,\nb,2 Elm St,2,0,\nc,3 Ash St,9,4,0\n",
    ];
    assert_all_give(&texts, Format::Matrix, TRIANGLE);
    assert_eq!(read(texts[0]).instance.unit(), Some("mi"));
    assert_readings(
        ",p,q,r\na,0,2,9\nb,2,0,4\nc,9,4,0\n",
        "row 1 is labelled `a`, but column 1 is `p`",
        &[TRIANGLE],
    );
    assert_warns(&read(texts[7]), "ends above line 7");
    assert_eq!(read_as(texts[0], &flags("name=2")).instance.names(), ["1 Oak St", "2 Elm St", "3 Ash St"]);
    let triangles = ["1\n2 3\n4 5 6\n", "1 2 4\n3 5\n6\n", "0 1 2 4\n0 3 5\n0 6\n0\n"];
    assert_all_give(&triangles, Format::Matrix, "1-2:1 1-3:2 1-4:4 2-3:3 2-4:5 3-4:6");
}

#[test]
fn numbers_are_labels_if_they_are_unlike_costs_or_a_flag_says_so() {
    let text = "0,8001,3011,4051\n8001,0,1,2\n3011,1,0,1\n4051,2,1,0\n";
    let [labels, costs] = &readings(text, "labels or costs")[..] else { panic!() };
    assert_eq!(labels.instance.names(), ["8001", "3011", "4051"]);
    assert_eq!(costs.instance.node_count(), 4);
    let far_depot = readings("0,101,100,102\n101,0,1,2\n100,1,0,2\n102,2,2,0\n", "--header 1");
    assert_eq!((far_depot[0].instance.node_count(), far_depot[0].warnings.len()), (3, 0));
}

#[test]
fn absent_edges_go_by_many_words_but_not_by_minus_one() {
    let matrix = |word: &str| format!("0,2,{word},1\n2,0,3,{word}\n{word},3,0,4\n1,{word},4,0\n");
    let texts = ["null", "NA", "None", "n/a", "\u{2014}"].map(matrix);
    assert_all_give(&texts.each_ref().map(String::as_str), Format::Matrix, "1-2:2 1-4:1 2-3:3 3-4:4");
    for word in ["-1", "NaN", "x"] {
        assert_refused(matrix(word), &["line 1", word, "`inf`"]);
    }
    assert!(read("NaN,1,2\n3,NaN,4\n5,6,NaN\n").instance.is_directed());
}

#[test]
fn coordinates_are_found_among_other_columns() {
    let degrees = [
        "name,lat,lon,start,end,duration\na,0,10,08:00,12:00,5\nb,0,11,12:00,17:00,5\n",
        "name,start,end,duration,lat,lon\na,8,12,5,0,10\nb,12,17,5,0,11\n",
        "name,street,town,lat,lon\na,High St,Mile End,0,10\nb,Low St,Bow,0,11\n",
        "stop_name,stop_lat,stop_lon\na,0,10\nb,0,11\n",
        "Ort;Breitengrad;Längengrad\na;0,0;10\nb;0;11\n",
        "name,location\na,\"0.0, 10.0\"\nb,\"(0.0,11.0)\"\n",
        "name;lng_lat\na;10.0 0.0\nb;11.0 0.0\n",
        "WKT,name\nPOINT (10.5 0),a\nPOINT Z (11.5 0 400),b\n",
        "a,0°00'00\"N,10°30'W\nb,0° N,W 11.5\n",
        "a\t10.5 E, 0.0 N\nb\t11.5 E, 0.0 N\n",
    ];
    assert_all_give(&degrees, Format::Points, "a-b:111195.08");
    assert_warns(&read(degrees[5]), "latitude and then longitude");
    assert_eq!(read(degrees[8]).layout.unwrap().position(0), Some([-10.5, 0.0]));
    let plane = [
        "0.5,0.5,a\n3.5,0.5,b\n3.5,4.5,c\n",
        "a,north,0.5,0.5,7\nb,north,3.5,0.5,7\nc,north,3.5,4.5,8\n",
        "a;(0, 0)\nb;(3, 0)\nc;(3, 4)\n",
        "a 0 0\nb 3 0\nc 3 4\nEOF\n",
    ];
    assert_all_give(&plane, Format::Points, RIGHT_ANGLE);
    assert_eq!(read("from,to,km,lat,lon\na,b,1,47,8\nb,c,2,47,9\n").description.format, Format::Edges);
}

#[test]
fn points_that_could_be_degrees_are_asked_about() {
    for rows in [
        "24.94,60.17\n22.27,60.45\n",
        "-9.1,38.7\n30.3,59.9\n",
        "35.68,139.69\n-33.87,151.21\n34.05,-118.24\n",
    ] {
        let mut choices = readings(format!("X,Y\n{rows}"), "could be degrees").into_iter().rev();
        assert!(!choices.next().unwrap().layout.unwrap().is_geographic());
        assert!(choices.all(|loaded| loaded.layout.unwrap().is_geographic()));
        assert!(read_as(format!("X,Y\n{rows}"), &flags("x=X y=Y")).warnings.is_empty());
    }
    for rows in ["0.2,0.9\n0.8,0.1\n", "2.5,80.5\n70.5,1.5\n", "40,50\n41,51\n"] {
        assert!(read(format!("X,Y\n{rows}")).warnings.is_empty(), "{rows}");
    }
}

#[test]
fn repeated_names_are_kept_and_the_numbers_still_serve() {
    let text = "name,x,y\nDepot,0,0\nMill,3,0\n,3,4\nDepot,0,0\nDepot (2),1,1\n";
    let instance = read(text).instance;
    assert_eq!(instance.names(), ["Depot", "Mill", "3", "Depot (3)", "Depot (2)"]);
    assert_eq!(instance.nodes(["Depot", "4", "2"]).unwrap(), [0, 3, 1]);
    let numbered = read("id,x,y\n1,0,0\n2,3,0\n2,3,4\n3,0,4\n");
    assert_eq!(numbered.instance.names(), ["1", "2", "3", "4"]);
    assert_warns(&numbered, "numbered from 1");
    assert_eq!(read("x,y,kind\n0,0,shop\n1,0,home\n2,0,home\n").instance.names(), ["1", "2", "3"]);
}

#[test]
fn every_guess_has_a_flag() {
    for (text, given, edges) in [
        ("7,2,a,b\n7,4,b,c\n7,9,a,c\n", "from=3 to=4 weight=2", TRIANGLE),
        ("from,to,P,Q,km\nx,y,a,b,2\ny,z,b,c,4\nx,z,a,c,9\n", "from=p to=Q", TRIANGLE),
        ("a:b:2\nb:c:4\na:c:9\n", "separator=:", TRIANGLE),
        ("Year,Month,2024\n1,2,3\na,b,2\nb,c,4\na,c,9\n", "header=2", TRIANGLE),
        ("from to 5\nto a 1\n", "header=0", "a-to:1 from-to:5"),
        ("a;b;1.234\n", "decimal=,", "a-b:1234"),
        ("a b 1,234\n", "decimal=.", "a-b:1234"),
        ("5,0,0,a\n6,0,3,b\n7,4,3,c\n", "x=2 y=3 name=4", RIGHT_ANGLE),
        ("id,name,Nord,Ost\n1,a,0,10\n2,b,0,11\n", "lat=nord lon=Ost name=name", "a-b:111195.08"),
        ("a;10,0\nb;11,0\n", "lon=2", "a-b:111195.08"),
        ("1 0 0\n2 3 0\n3 3 4\n", "format=points", "1-2:3 1-3:5 2-3:4"),
    ] {
        assert_eq!(shown(&read_as(text, &flags(given))), edges, "{text}");
    }
    let table = "name,lat,lon\na,1,2\n";
    assert_refused_as(table, &flags("lat=Breite lon=lon"), &["line 1", "--lat `Breite`", "`name`, `lat`"]);
    assert_refused_as(table, &flags("name=4"), &["--name 4"]);
    assert_refused_as(table, &flags("header=9"), &["--header 9"]);
    assert_refused_as(table, &flags("sheet=Data"), &["--sheet `Data`"]);
    assert_refused_as(table, &flags("separator=é"), &["--separator"]);
    assert_refused_as(table, &flags("lat=2 x=3"), &["both"]);
    assert_refused_as("p sp 2 1\na 1 2 3\n", &flags("from=1"), &["read as DIMACS"]);
}

#[test]
fn files_for_other_programs_say_what_to_do() {
    let customers = String::from_iter((0..5).map(|id| format!("{id} 40 50 10 0 100 90\n")));
    for text in [
        "NAME : a\nTYPE : CVRPTW\nDIMENSION : 2\nTIME_WINDOW_SECTION\n".into(),
        format!("C101\nVEHICLE\nNUMBER CAPACITY\n25 200\nCUSTOMER\nCUST NO. XCOORD. YCOORD.\n{customers}"),
        format!("2 4 5 1\n0 80\n{customers}"),
    ] {
        assert_refused(text, &["vehicle routing", "one tour"]);
    }
    for bytes in [
        &b"<?xml version='1.0'?><osm/>"[..],
        b"\0\0\0\r\n\tOSMHeader\x18",
        b"{\"osm3s\": {}, \"elements\": []}",
    ] {
        assert_refused(bytes, &["OpenStreetMap", "OSMnx"]);
    }
}

#[test]
fn ids_with_gaps_and_numbers_of_lines_are_no_ends() {
    let texts = [
        "OBJECTID,FNODE,TNODE,LENGTH\n1,0,1,5\n2,0,2,2\n4,2,3,13\n5,1,2,14\n6,1,3,6\n",
        "1,0,1,5\n2,0,2,2\n4,2,3,13\n5,1,2,14\n6,1,3,6\n",
        "line,de,vers,km\n1,0,1,5\n1,0,2,2\n2,2,3,13\n1,1,2,14\n1,1,3,6\n",
    ];
    assert_all_give(&texts, Format::Edges, "0-1:5 0-2:2 1-2:14 1-3:6 2-3:13");
    assert_eq!(shown(&read("from,to,km,lat,lon\nhub,a,3,47.1,8.1\nhub,b,4,47.2,8.3\n")), "a-hub:3 b-hub:4");
}

#[test]
fn a_heading_is_a_cost_by_its_subject() {
    for heading in [
        "miles_per_hour",
        "cost_per_km",
        "weight_limit_t",
        "max_weight",
        "width_meters",
        "start_time",
        "time_zone",
    ] {
        assert_refused(format!("from,to,{heading}\na,b,1\n"), &["--weight"]);
    }
    for heading in [
        "travel_time_no_traffic",
        "No. of km",
        "lane_length",
        "time_at_speed_limit",
        "cost_per_trip",
        "min_distance",
    ] {
        assert_eq!(shown(&read(format!("from,to,lanes,{heading}\na,b,2,1\n"))), "a-b:1", "{heading}");
    }
}

#[test]
fn nothing_is_skipped_in_silence() {
    assert_refused("Depot,Bern,12km\nBasel,Chur,203\nChur,Zug,100\n", &["line 1", "`12km`"]);
    assert_refused("Bern 134\nBasel 173\nChur 38\nZug 31\n\nIn all 376\n", &["does not read as"]);
    assert_refused("name,lat,lon\n\"a,1,2\"\n\"b,3,4\"\n", &["one cell in quotes"]);
    assert_refused("#1,a,3\na,b,1\n", &["line 1", "starts with #"]);
    assert_refused("3\n4\n1 2 5\n2 3 5\n", &["line 2", "declares 4, but the file has 3 nodes and 2 edges"]);
    assert_warns(&read("x,y,note\n0,0,a\n3,4,b\n\n,,77\n"), "from line 5 on");
    assert_refused("lat,N/S,lon,E/W\n1.5,N,2.5,W\n1.5,S,3.5,E\n", &["`N/S` holds part"]);
    assert_refused("lat_deg,lat_min,lon_deg,lon_min\n1,5,2,5\n", &["`lat_min` holds part"]);
    let either = readings("4 0\n5 0\n4 5\n7 4\n", "two ways");
    assert_eq!([0, 1].map(|choice| either[choice].description.format), [Format::Points, Format::Edges]);
}

#[test]
fn matrices_with_odd_labels_or_cells_are_known_as_matrices() {
    let triangle = "101-102:14 101-103:15 102-103:16";
    let rows = ["101,0,14,15", "102,14,0,16", "103,15,16,0"];
    let two_headers = format!(",,7,8,9\nzip,id,101,102,103\n7,{}\n8,{}\n9,{}\n", rows[0], rows[1], rows[2]);
    assert_all_give(&[&two_headers], Format::Matrix, triangle);
    assert_eq!(shown(&readings(format!("0,101,102,103\n{}\n", rows.join("\n")), "labels")[0]), triangle);
    assert_refused(
        ",a,b,c\na,1 min,5 mins,6 mins\nb,5 mins,1 min,7 mins\nc,6 mins,7 mins,1 min\n",
        &["line 2", "one unit"],
    );
    let slow = String::from_iter((0..8).map(|row| format!("n{row}{}\n", ",5 mins".repeat(8))));
    assert_refused(format!("From,n0,n1,n2,n3,n4,n5,n6,n7\n{slow}"), &["line 2", "one unit"]);
    assert_refused(",a,b,c,demand\na,0,1,2,5\nb,1,0,3,5\nc,2,3,0,5\n", &["4 columns but 3 rows", "delete"]);
    for (word, cell) in [("-1", "-1.0"), ("0", "0"), ("x", "X"), ("nan", "NaN")] {
        let text = format!(",a,b,c\na,0,1,{cell}\nb,1,0,3\nc,{cell},3,0\n");
        assert_eq!(shown(&read_as(text, &flags(&format!("absent={word}")))), "a-b:1 b-c:3");
    }
}

#[test]
fn r_gives_no_heading_to_the_names_of_rows() {
    assert_all_give(
        &["x y\na 0 0\nb 3 0\nc 3 4\n", "x,y,name\n1,0,0,a\n2,3,0,b\n3,3,4,c\n"],
        Format::Points,
        RIGHT_ANGLE,
    );
    assert_all_give(&["from to km\n1 a b 2\n2 b c 4\n3 a c 9\n"], Format::Edges, TRIANGLE);
    assert_all_give(&["from to km\n1 2 5 old\n2 3 4 new\n3 1 2 old\n"], Format::Edges, "1-2:5 1-3:2 2-3:4");
}
