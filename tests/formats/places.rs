//! Latitudes and longitudes in point tables.

use aco_simd::Metric;

use crate::*;

#[test]
fn titles_say_which_is_the_longitude() {
    let titles = [
        "longtitude,lattitude",
        "Logitude,Latitide",
        "GPSLongitude,GPSLatitude",
        "decimallongitude,decimallatitude",
        "lon1,lat1",
        "经度,纬度",
        "経度,緯度",
        "경도,위도",
        "Долгота,Широта",
        "Länge,Breite",
        "lengtegraad,breedtegraad",
        "boylam,enlem",
        "Kinh độ,Vĩ độ",
        "długość geograficzna,szerokość geograficzna",
    ];
    assert_all(
        &titles.map(|t| format!("name,{t},altitude\nA,-20.5,60,7\nB,30,-10.25,9\n")),
        is_two_places,
    );
}

#[test]
fn every_notation_of_two_places_reads_alike() {
    let forms = [
        "lat,lon\n60° N,20.5° W\n10.25° S,30° E\n",
        "lat;lon\nN60;W20,5\nS10,25;E30\n",
        "A,20°30′W,60°00′N\nB,30°0′0″E,10°15′00″S\n",
        "A,60°,-20.5°\nB,-10.25°,30°\n",
        "A,60°0'0\"N,20°30'0\"W\nB,10°15'0\"S,30°0'0\"E\n",
        "lat,lon\n60:00:00,-20:30:00\n-10:15:00,30:00:00\n",
        "lat,lon\n60 00 00 N,20 30 00 W\n10 15 00 S,30 00 00 E\n",
        "lat,lon\ndeg,deg\n60,-20.5\n-10.25,30\n",
        "60.0 N 20.5 W\n10.25 S 30.0 E\n",
        "GPSLongitude,GPSLongitudeRef,GPSLatitude,GPSLatitudeRef\n20.5,West,60,North\n30,East,10.25,South\n",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n60,0,0,N,20,30,0,W\n10,15,0,S,30,0,0,E\n",
        "name,location,parcels,minutes\nA,\"60.0, -20.5\",2,5\nB,\"-10.25, 30.0\",3,6\n",
        "name;lon_lat\nA;-20,5 60\nB;30 -10,25\n",
        "name\tLatLng\nA\t(60, -20.5)\nB\t(-10.25, 30)\n",
        "name,where\nA,60° 0′ N 20° 30′ W\nB,10° 15′ S 30° 0′ E\n",
        "name,geom\nA,SRID=4326;POINT(-20.5 60)\nB,SRID=4326;POINT Z (30 -10.25)\n",
    ];
    assert_all(&forms, is_two_places);
}

#[test]
fn the_flag_takes_the_order_from_all_the_evidence() {
    let haversine = options(|o| o.metric = Some(Metric::Haversine));
    for text in [
        "WKT,n\nPOINT (-20.5 60),7\nPOINT (30 -10.25),9\n",
        "east,north\n-20.5,60\n30,-10.25\n",
        "other,lat\n-20.5,60\n30,-10.25\n",
    ] {
        assert!(is_two_places(&read_with(text, &haversine)), "{text}");
    }
    let beyond = read_with("120,60\n-60,60\n", &haversine);
    assert_eq!(length(&beyond), length(&read("lat,lon\n60,120\n60,-60\n")));
    assert_warns(&beyond, "passes ±90");
    assert_warns(&read_with("p,q\n-20.5,60\n30,-10.25\n", &haversine), "--columns B,A");
    let two = "home;work\n1.25, 2.25;60.00, -20.50\n3.25, 4.25;-10.25, 30.00\n";
    assert_refused(two, 1, "--columns A");
    let mut work = columns(&["work"]);
    work.metric = haversine.metric;
    assert!(is_two_places(&read_with(two, &work)));
}

#[test]
fn degrees_that_nothing_calls_so_get_a_warning() {
    let is_warned =
        |instance: &Instance| instance.warnings().concat().contains("--metric haversine");
    let degrees = [
        "50.26,10.59\n47.07,7.73\n",
        "x,y\n-74.01,40.71\n139.69,35.68\n18.42,-33.92\n",
        "WKT\nPOINT (10.59 50.26)\nPOINT (7.73 47.07)\n",
    ];
    assert_all(&degrees, is_warned);
    let plane = [
        "0.12,0.34\n0.56,0.78\n",
        "x,y\n150.26,110.59\n47.07,7.73\n",
        "50,10\n47,7\n",
        "1.25,2.75\n48.25,3.25\n20.75,49.25\n",
    ];
    assert_all(&plane, |instance| !is_warned(instance));
    assert_eq!(read("Länge,Breite\n1200,800\n600,400\n").unit(), None);
}

#[test]
fn what_is_no_place_is_refused() {
    let cases = [
        (
            "name,street,house,postcode\nA,High St,3,10115\nB,Low Rd,5,10146\n",
            1,
            "coordinates are needed",
        ),
        ("A,High St,3,10115\nB,Low Rd,5,10146\n", 1, "coordinates are needed"),
        ("name,address\nA,3 High St\nB,5 Low Rd\n", 1, "coordinates are needed"),
        (
            "name, address\nA, 3 High St, 10115 Ely\nB, 5 Low Rd, 10146 Ayr\n",
            2,
            "coordinates are needed",
        ),
        ("name,zip,phone\nA,10115,5550100\nB,10146,5550101\n", 1, "coordinates are needed"),
        ("lat,lon\n60° N,20° W\n30° E,10° S\n", 3, "is no latitude"),
        ("lat,lon\n60° N,20° W\n10° S,30° O\n", 3, "write E or W"),
        ("Breitengrad;Längengrad\n50,1 N;7,1 O\n51,2 N;8,3 O\n", 2, "write E or W"),
        ("lat,lon\n60° N,20° W\n10°75′ S,30° E\n", 3, "not a number"),
        ("lat,lon\n60,20\n10 km,30\n", 3, "is no latitude"),
        ("lat,ns,lon,ew\n60,N,20,W\n61,N,20,W\n10,,30,E\n", 4, "no hemisphere"),
    ];
    for (text, line, cause) in cases {
        assert_refused(text, line, cause);
    }
}
