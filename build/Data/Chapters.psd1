# The audiobooks' chapters, and for each the paragraphs of its book that make up the related text. The ranges leave out
# Project Gutenberg's notices, the contents, and the chapter itself with 1,500 words on either side.
@{
    Chapters = @(
        @{
            Chapter = '1088-134318'; Set = 'dev'; File = '2688-0.txt'; Paragraphs = '10-1100 1285-2082'
            Book    = 'The-Clue-of-the-Twisted-Candle_2688'
            Commit  = '3d2f51526c16028946b3238c86009aaad6c5fc8f'
        }
        @{
            Chapter = '1970-28415'; Set = 'dev'; File = '19087.txt'; Paragraphs = '35-687 855-1019'
            Book    = 'The-King-Nobody-Wanted_19087'
            Commit  = '1d521e501eaf45b221821a35df645ee509eb9d92'
        }
        @{
            Chapter = '32-21631'; Set = 'dev'; File = '6754.txt'; Paragraphs = '10-12 35-89 241-459'
            Book    = 'The-Tale-of-Brownie-Beaver_6754'
            Commit  = 'f2a1a148571dc1c0287d2aaf08e0d0e06e8bee94'
        }
        @{
            Chapter = '3664-178355'; Set = 'dev'; File = '10030-8.txt'; Paragraphs = '10-32 214-769 824-1541'
            Book    = 'The-Life-of-Hon.-William-F.-Cody-Known-as-Buffalo-Bill-the-Famous-Hunter-Scout-and-Guide--13-__10030'
            Commit  = 'd16adb1eb0e08f08147f0c46e89255c650da98cc'
        }
        @{
            Chapter = '4680-16042'; Set = 'dev'; File = '135-0.txt'; Paragraphs = '8735-10407 10495-10964 11066-11895'
            Book    = 'Les-Mis-rables_135'
            Commit  = '913d26c4e33bc23cc91d79104ad0e939b4cd91ea'
        }
        @{
            Chapter = '6272-70171'; Set = 'dev'; File = '12347-8.txt'; Paragraphs = '10-470 570-3037'
            Book    = 'The-Morgesons--A-Novel_12347'
            Commit  = '1ed1c6be8e4bdb3c7e8746300337a2caab77ae29'
        }
        @{
            Chapter = '1867-154075'; Set = 'eval'; File = '11880-8.txt'; Paragraphs = '10-645 808-1749'
            Book    = 'Ronicky-Doone_11880'
            Commit  = 'a75f4c0c0db5d370e412b3a5dc8f8e6fe78c6ae5'
        }
        @{
            Chapter = '1898-145715'; Set = 'eval'; File = '640.txt'; Paragraphs = '11-30 35-638 727-1949'
            Book    = 'The-Yellow-Fairy-Book_640'
            Commit  = '9bf7714268e5d590d187e52b766ddec1a1ba1936'
        }
        @{
            Chapter = '19-198'; Set = 'eval'; File = '121-0.txt'; Paragraphs = '46-1065'
            Book    = 'Northanger-Abbey_121'
            Commit  = 'c1b554e6d17c67d26b4fbd4bcc92d7eb4f27b2e7'
        }
        @{
            Chapter = '2136-5147'; Set = 'eval'; File = '14851-8.txt'; Paragraphs = '11-20 93-477 650-3454'
            Book    = 'Uncle-SilasA-Tale-of-Bartram-Haugh_14851'
            Commit  = 'a8d6a0067eabdccfb9972831a6f1a40a6dee75af'
        }
        @{
            Chapter = '226-122538'; Set = 'eval'; File = '3659.txt'; Paragraphs = '10-12 19-668 753-2035'
            Book    = 'The-Rosary_3659'
            Commit  = 'f3e5f9db144cb88bdeaf99b71f34cfd23603da9e'
        }
        @{
            Chapter = '3242-8112'; Set = 'eval'; File = '21510.txt'; Paragraphs = '17-537 707-2791'
            Book    = 'Legacy_21510'
            Commit  = 'f2492465d9bec740d14884bbf61920811cb51480'
        }
        @{
            Chapter = '332-128985'; Set = 'eval'; File = '17188-8.txt'; Paragraphs = '11-22 60-205 261-784'
            Book    = 'Buccaneers-and-Pirates-of-Our-Coasts_17188'
            Commit  = '1461cbe1b32635c7afc5a899c7ceba51e296eac1'
        }
        @{
            Chapter = '3947-13262'; Set = 'eval'; File = '4540.txt'; Paragraphs = '10-12 14-718 778-1242'
            Book    = 'In-His-Steps_4540'
            Commit  = 'd1752713468a95f262d1c1778b77a5b43229e0fc'
        }
        @{
            Chapter = '4640-19188'; Set = 'eval'; File = '135-0.txt'; Paragraphs = '9268-10407 10495-10964 11066-12381'
            Book    = 'Les-Mis-rables_135'
            Commit  = '913d26c4e33bc23cc91d79104ad0e939b4cd91ea'
        }
        @{
            Chapter = '5789-70653'; Set = 'eval'; File = '21854-8.txt'; Paragraphs = '10-20 41-433 515-915'
            Book    = 'The-Woman-in-Black_21854'
            Commit  = 'e278b0ebc27772d9e87791a91a696b0958a43bcf'
        }
        @{
            Chapter = '669-129074'; Set = 'eval'; File = '599.txt'; Paragraphs = '2150-3402'
            Book    = 'Vanity-Fair_599'
            Commit  = 'bcc3c8e2c447def9eb19cd74bf877617719b7ec4'
        }
        @{
            Chapter = '6848-252323'; Set = 'eval'; File = '33556-0.txt'; Paragraphs = '11-125 283-2672'
            Book    = 'The-Fortunes-Of-Glencore_33556'
            Commit  = '78548982ed12dbbf57017065f9a01aada394471b'
        }
        @{
            Chapter = '7312-92432'; Set = 'eval'; File = '8642.txt'; Paragraphs = '10-36 70-1349 1406-1574'
            Book    = 'Woman-in-the-Nineteenth-Century--13-and-Kindred-Papers-Relating-to-the-Sphere-Condition-and-Du__8642'
            Commit  = 'a3679c67c0061338c2145ffe86c94c254d241c96'
        }
        @{
            Chapter = '7859-102519'; Set = 'eval'; File = '37756-0.txt'; Paragraphs = '9-19 24-282 333-602 1057-1089'
            Book    = 'The-Byzantine-Empire_37756'
            Commit  = '9e176c56a81608fce3291defe9c80ed760b6b656'
        }    )
}
